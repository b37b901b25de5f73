"""cmfrec's ALS on all cores.

tune DATA SLACK                               the quickest setting near its best test RMSE
fit DATA RANK LAMBDA ITERATIONS REPEATS       reads, fits and saves; or times so many fits
"""

import itertools
import os
import sys
from pathlib import Path
from typing import Any

# cmfrec has its own threads, and is slower if BLAS starts more.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from cmfrec import CMF
from figures import report, timed
from scipy.sparse import coo_matrix

RANKS = (10, 32)
WEIGHTS = (10, 30, 100, 200, 300, 400, 550, 750)
ITERATIONS = (1, 2, 3, 4, 6, 10, 15)

data = Path(sys.argv[2])
train = pd.read_csv(data / "train.csv", engine="pyarrow")
seen = coo_matrix((train.rating, (train.user, train.item)))


def fit(rank: int, weight: float, iterations: int) -> Any:
    options = {"nthreads": os.cpu_count(), "precompute_for_predictions": False}
    return CMF(k=rank, lambda_=weight, niter=iterations, **options).fit(seen)


def tune(slack: float) -> None:
    test = pd.read_csv(data / "test.csv")

    def rmse(model: Any) -> float:
        predicted = model.predict(test.user.to_numpy(), test.item.to_numpy())
        filled = np.nan_to_num(predicted, nan=train.rating.mean())
        errors = filled.clip(train.rating.min(), train.rating.max()) - test.rating
        return float(np.sqrt(np.mean(errors**2)))

    errors = {each: rmse(fit(*each)) for each in itertools.product(RANKS, WEIGHTS, ITERATIONS)}
    goal = (1 + slack) * min(errors.values())
    reaching = [setting for setting, error in errors.items() if error <= goal]
    quickest = min(reaching, key=lambda setting: setting[2] * (10 + setting[0]))
    report("goal", goal)
    for name, value in zip(("rank", "lambda", "iterations"), quickest, strict=True):
        report(name, value)


def run(rank: int, weight: float, iterations: int, repeats: int) -> None:
    for _ in range(repeats):
        timed(lambda: fit(rank, weight, iterations))
    if repeats == 0:
        model = fit(rank, weight, iterations)
        np.savez(data / "cmfrec", model.A_, model.B_, model.user_bias_, model.item_bias_)


if sys.argv[1] == "tune":
    tune(float(sys.argv[3]))
else:
    run(int(sys.argv[3]), float(sys.argv[4]), int(sys.argv[5]), int(sys.argv[6]))
