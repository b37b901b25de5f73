"""Saves and loads an estimator over Spark Connect, whose own calls carry only parameters."""

from collections.abc import Callable
from typing import Any, TypeVar

from pyspark.ml.util import MLReadable, MLReader, MLWriter

from irls.spark._requests import Loans, ask, request, tickets

Stage = TypeVar("Stage", bound=MLReadable[Any])


class Writer(MLWriter):
    """Has the server put the estimator together and save it."""

    def __init__(self, uid: str, params: str, loans: Loans) -> None:
        super().__init__()
        self._arguments = {"uid": uid, "params": params}
        self._loans = loans

    def save(self, path: str) -> None:
        lent = tickets(self._loans)
        ask(request("save", lent, path=path, overwrite=self.shouldOverwrite, **self._arguments))


class Reader(MLReader[Stage]):
    def __init__(self, load: Callable[[str], Stage]) -> None:
        super().__init__()
        self._load = load

    def load(self, path: str) -> Stage:
        return self._load(path)
