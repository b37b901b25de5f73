"""The jobs ``fit``, ``recover`` and ``sweep``, for a notebook."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np
from pyspark.errors import IllegalArgumentException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote

from irls._operators import Shape, as_matrix, java_parts, matrix_and_shape, sides, structures
from irls.spark._java import java_class

__all__ = ["Fits", "Recoveries", "Study", "fit", "recover", "sweep"]


@dataclass(frozen=True)
class Fits:
    """The tables of ``irls fit``, and its warnings."""

    parameters: DataFrame
    groups: DataFrame
    residuals: DataFrame
    warnings: list[str]


@dataclass(frozen=True)
class Recoveries:
    """The tables of a batch of ``irls recover``, and its warnings."""

    estimates: DataFrame
    problems: DataFrame
    warnings: list[str]


@dataclass(frozen=True)
class Study:
    """The tables of ``irls sweep``, and its warnings."""

    trials: DataFrame
    cells: DataFrame
    traces: DataFrame
    warnings: list[str]


def fit(
    data: DataFrame,
    model: str,
    start: Mapping[str, float],
    *,
    by: str | None = None,
    p: float = 1,
    sdCol: str | None = None,
    lower: Mapping[str, float] | None = None,
    upper: Mapping[str, float] | None = None,
    outlierThreshold: float | None = None,
    starts: int = 1,
    seed: int = 0,
    shared: str | Sequence[str] = (),
) -> Fits:
    """Fits a formula such as ``y ~ a*exp(-b*x)``, with the options of the command ``fit``."""
    _require_classic("fit")
    solver = java_class("irls.core.nonlinear.NrIrls").ofP(float(p))
    job = java_class("irls.spark.ml.CurveFit").of(model, _numbers(start))
    job.solver(solver.withStarts(starts).withSeed(seed)).bounds(_numbers(lower), _numbers(upper))
    job.shared([shared] if isinstance(shared, str) else list(shared))
    if by is not None:
        job.by(by)
    if sdCol is not None:
        job.sdCol(sdCol)
    if outlierThreshold is not None:
        job.outlierThreshold(float(outlierThreshold))
    result = job.fit(data._jdf)
    tables = (result.parameters(), result.groups(), result.residuals())
    parameters, groups, residuals = (DataFrame(table, data.sparkSession) for table in tables)
    return Fits(parameters, groups, residuals, list(result.warnings()))


def recover(
    data: DataFrame,
    A: Any,
    shape: Shape | None = None,
    structure: str | Sequence[str] | None = None,
    *,
    by: str,
    method: str = "girls",
    robust: bool = False,
    real: bool = False,
    seed: int = 0,
    **settings: object,
) -> Recoveries:
    """Recovers a signal for each value of the column ``by``, with the options of ``irls.recover``.

    ``A`` is an array or a SciPy sparse matrix that acts on ``X.ravel()``, and ``data`` then has the
    columns ``measurement`` and ``value``. For ``"entries"`` and ``"fourier"`` it has ``row``,
    ``column`` and ``value``. Indices are from 1, and complex data also have ``imaginary``.
    """
    _require_classic("recover")
    try:
        job = _recovery(A, shape).method(method).structure(structures(structure))
        job.robust(bool(robust)).real(bool(real)).seed(int(seed))
        for name, value in settings.items():
            if value is not None:
                job.set(name, str(value))
        result = job.recover(data._jdf, by)
    except IllegalArgumentException as error:
        raise ValueError(str(error)) from None
    tables = (result.estimates(), result.problems())
    estimates, problems = (DataFrame(table, data.sparkSession) for table in tables)
    return Recoveries(estimates, problems, list(result.warnings()))


def _recovery(a: Any, shape: Shape | None) -> Any:
    job = java_class("irls.spark.ml.SignalRecovery")
    if isinstance(a, str):
        if shape is None:
            raise ValueError(f"'{a}' needs the shape of X")
        return job.of(a, *as_matrix(sides(shape)))
    if hasattr(a, "matvec"):
        raise ValueError("a LinearOperator cannot be sent to executors; pass its matrix")
    calls = java_class("irls.spark.recovery.ArrayCalls")
    a, found = matrix_and_shape(a, shape)
    parts = java_parts(a, found, calls, lambda x: calls.doubles(np.asarray(x, "<f8").tobytes()))
    if len(parts) == 1:
        return job.of(parts[0])
    return job.of(java_class("irls.core.operator.ComplexOperator")(*parts))


def sweep(study: Mapping[str, Any], output: str | PathLike[str], overwrite: bool = False) -> Study:
    """Runs a study that has the keys of a study file, or the trials of it that ``output`` lacks."""
    _require_classic("sweep")
    folder = fspath(output)
    with tempfile.TemporaryDirectory() as scratch:
        # JSON is YAML. NumPy's arrays and numbers have tolist, and ranges do not.
        file = Path(scratch, "study.yaml")
        file.write_text(
            json.dumps(study, indent=1, default=lambda x: getattr(x, "tolist", lambda: list(x))())
        )
        flags = ["--overwrite"] if overwrite else []
        said = _run("sweep", f"file:{file}", "--output", folder, *flags)
    read = SparkSession.active().read.parquet
    trials, cells, traces = (read(f"{folder}/{name}") for name in ("trials", "cells", "traces"))
    warnings = [line.removeprefix("warning: ") for line in said if line.startswith("warning: ")]
    return Study(trials, cells, traces, warnings)


def _require_classic(job: str) -> None:
    if is_remote():
        raise RuntimeError(
            f"jobs.{job} does not work over Spark Connect; use a classic session, or `irls {job}`"
        )


def _numbers(named: Mapping[str, float] | None) -> Any:
    numbers = java_class("java.util.LinkedHashMap")()
    for name, value in (named or {}).items():
        numbers[name] = float(value)
    return numbers


def _run(*arguments: str) -> list[str]:
    """Runs a command in the session's JVM, and returns the lines of its messages."""
    main = java_class("irls.spark.cli.Main")
    said = java_class("java.io.StringWriter")()
    writer = java_class("java.io.PrintWriter")(said)
    gateway: Any = SparkSession.active().sparkContext._gateway
    words = gateway.new_array(java_class("java.lang.String"), len(arguments))
    for at, word in enumerate(arguments):
        words[at] = word
    status = main.run(writer, writer, words)
    lines: list[str] = said.toString().splitlines()
    if status != 0:
        error = next(line for line in lines if line.startswith("error: ")).removeprefix("error: ")
        raise ValueError(error) if status == 2 else RuntimeError(error)
    return lines
