"""The jobs ``fit`` and ``sweep``, for a notebook."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote

from irls.spark._java import java_class

__all__ = ["Fits", "Study", "fit", "sweep"]


@dataclass(frozen=True)
class Fits:
    """The tables of ``irls fit``, and its warnings."""

    parameters: DataFrame
    groups: DataFrame
    residuals: DataFrame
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
