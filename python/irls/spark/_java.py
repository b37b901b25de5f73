"""Ties a Python stage to its Java one."""

from typing import Any

from pyspark.ml.wrapper import JavaParams


def connect(stage: JavaParams, name: str) -> None:
    """Gives a stage its Java object, and the docs and defaults of that one's parameters."""
    try:
        stage._java_obj = stage._new_java_obj(f"irls.spark.ml.{name}", stage.uid)
    except TypeError as missing:
        raise RuntimeError(
            'Spark was started without the jar: add .config("spark.jars", irls.spark.jar())'
        ) from missing
    for param in stage.params:
        java = java_of(stage).getParam(param.name)
        param.doc = java.doc()
        if java_of(stage).hasDefault(java):
            stage._setDefault(**{param.name: java_of(stage).getDefault(java).get()})


def known(stage: JavaParams, params: dict[str, Any]) -> dict[str, Any]:
    for name in params:
        if not stage.hasParam(name):
            names = ", ".join(param.name for param in stage.params)
            raise TypeError(f"there is no parameter '{name}'; they are {names}")
    return params


def java_of(stage: JavaParams) -> Any:
    return stage._java_obj
