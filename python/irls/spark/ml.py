"""Matrix completion for PySpark pipelines, with the names of ``pyspark.ml.recommendation.ALS``."""

from dataclasses import dataclass
from typing import Any, cast

from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame

from irls.spark._params import RatingParams, SolverParams

__all__ = ["MatrixCompletion", "MatrixCompletionModel", "TrainingSummary"]


@dataclass(frozen=True)
class TrainingSummary:
    """How a fit went. ``objectiveHistory`` has the root mean square misfit of each iteration."""

    stopReason: str
    totalIterations: int
    objectiveHistory: list[float]
    trainingRmse: float
    secondsPerPass: float
    numUsers: int
    numItems: int
    numRatings: int
    warnings: list[str]


class MatrixCompletionModel(
    JavaModel, RatingParams, JavaMLWritable, JavaMLReadable["MatrixCompletionModel"]
):
    """What ``MatrixCompletion`` fits. ``load`` also opens the output of ``irls complete``."""

    @property
    def rank(self) -> int:
        return cast(int, self._call_java("rank"))

    @property
    def userFactors(self) -> DataFrame:
        return self._table("userFactors")

    @property
    def itemFactors(self) -> DataFrame:
        return self._table("itemFactors")

    @property
    def hasSummary(self) -> bool:
        return cast(bool, self._call_java("hasSummary"))

    @property
    def summary(self) -> TrainingSummary:
        java = _java(self).summary()
        return TrainingSummary(
            java.stopReason(),
            java.totalIterations(),
            list(java.objectiveHistory()),
            java.trainingRmse(),
            java.secondsPerPass(),
            java.numUsers(),
            java.numItems(),
            java.numRatings(),
            list(java.warnings().toArray()),
        )

    def recommendForAllUsers(self, numItems: int) -> DataFrame:
        return self._table("recommendForAllUsers", numItems)

    def recommendForAllItems(self, numUsers: int) -> DataFrame:
        return self._table("recommendForAllItems", numUsers)

    def recommendForUserSubset(self, dataset: DataFrame, numItems: int) -> DataFrame:
        return self._table("recommendForUserSubset", dataset, numItems)

    def recommendForItemSubset(self, dataset: DataFrame, numUsers: int) -> DataFrame:
        return self._table("recommendForItemSubset", dataset, numUsers)

    def foldIn(self, ratings: DataFrame) -> "MatrixCompletionModel":
        """Returns this model with the users of these ratings added, without a refit."""
        self._transfer_params_to_java()
        return self._copyValues(MatrixCompletionModel(_java(self).foldIn(ratings._jdf)))

    def _table(self, method: str, *arguments: object) -> DataFrame:
        self._transfer_params_to_java()
        return cast(DataFrame, self._call_java(method, *arguments))


class MatrixCompletion(
    JavaEstimator[MatrixCompletionModel],
    RatingParams,
    SolverParams,
    JavaMLWritable,
    JavaMLReadable["MatrixCompletion"],
):
    """Fits explicit ratings. Any parameter may be given by name; see ``explainParams()``."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        try:
            self._java_obj = self._new_java_obj("irls.spark.ml.MatrixCompletion", self.uid)
        except TypeError as missing:
            raise RuntimeError(
                'Spark was started without the jar: add .config("spark.jars", irls.spark.jar())'
            ) from missing
        for param in self.params:
            java = _java(self).getParam(param.name)
            param.doc = java.doc()
            if _java(self).hasDefault(java):
                self._setDefault(**{param.name: _java(self).getDefault(java).get()})
        self.setParams(**params)

    def setParams(self, **params: Any) -> "MatrixCompletion":
        for name in params:
            if not self.hasParam(name):
                known = ", ".join(param.name for param in self.params)
                raise TypeError(f"there is no parameter '{name}'; they are {known}")
        return self._set(**params)

    def setInitialModel(self, model: MatrixCompletionModel | None) -> "MatrixCompletion":
        """Sets an earlier model to start from. It is not saved with the estimator."""
        _java(self).setInitialModel(None if model is None else _java(model))
        return self

    def _create_model(self, java_model: Any) -> MatrixCompletionModel:
        return MatrixCompletionModel(java_model)


def _java(stage: JavaParams) -> Any:
    return stage._java_obj
