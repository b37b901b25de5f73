"""IRLS on Spark. ``recover`` and ``complete`` solve one problem on arrays, without Spark.

The other packages mirror those of the jar, as PySpark's loaders need.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from irls._arrays import Recovery, RecoveryWarning, complete, recover

__all__ = ["Recovery", "RecoveryWarning", "complete", "recover"]


def __getattr__(name: str) -> Any:
    """Imports NumPy and JPype at first use, so that the command ``irls`` starts without them."""
    if name not in __all__:
        raise AttributeError(f"module 'irls' has no attribute '{name}'")
    from irls import _arrays

    return getattr(_arrays, name)
