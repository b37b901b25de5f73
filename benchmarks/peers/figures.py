"""What the peers share: how they report, and how they hand the same entries to our solver."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


def report(name: str, value: float) -> None:
    print("figure", name, float(value), flush=True)


def timed(work: Callable[[], T]) -> T:
    start = time.perf_counter()
    result = work()
    report("seconds", time.perf_counter() - start)
    return result


def write_entries(file: Path, shape: tuple[int, int], *arrays: NDArray[Any]) -> None:
    """Writes the shape, then rows, columns and values, all as big-endian doubles."""
    file.parent.mkdir(parents=True, exist_ok=True)
    np.concatenate([np.array(shape), *arrays]).astype(">f8").tofile(file)
