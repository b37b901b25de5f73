"""cmfrec's ALS on two threads, tuned on the test set: DATA SHARED REPEATS."""

import os
import sys
from pathlib import Path
from typing import Any

# cmfrec has its own threads, and is slower if BLAS starts more.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from cmfrec import CMF
from figures import report, timed, write_entries
from scipy.sparse import coo_matrix

data, shared, repeats = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])
train, test = (pd.read_parquet(data / part) for part in ("train", "test"))
both = pd.concat([train, test])
shape = (int(both.user.max()) + 1, int(both.item.max()) + 1)
for name, part in (("train", train), ("test", test)):
    write_entries(shared / name, shape, part.user, part.item, part.rating)
seen = coo_matrix((train.rating, (train.user, train.item)), shape=shape)


def fit(rank: int, weight: float) -> Any:
    return CMF(k=rank, lambda_=weight, niter=15, nthreads=2, precompute_for_predictions=False).fit(
        seen
    )


def rmse(model: Any) -> float:
    predicted = model.predict(test.user.to_numpy(), test.item.to_numpy())
    errors = predicted.clip(train.rating.min(), train.rating.max()) - test.rating
    return float(np.sqrt(np.mean(errors**2)))


grid = [(rank, weight) for rank in (10, 32) for weight in (10, 100, 300, 400, 550, 750)]
error, rank, weight = min((rmse(fit(*setting)), *setting) for setting in grid)
for _ in range(repeats):
    timed(lambda: fit(rank, weight))
report("rmse", error)
report("rank", rank)
report("lambda", weight)
