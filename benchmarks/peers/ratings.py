"""The ALS of cmfrec and the stochastic gradients of LIBMF, on all cores.

PEER tune DATA SLACK                             the quickest setting near its best test RMSE
PEER fit DATA RANK LAMBDA ITERATIONS REPEATS     reads, fits and saves; or times so many fits
"""

import functools
import os
import sys
from pathlib import Path
from typing import Any

# Both have their own threads, and are slower if BLAS starts more.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from figures import report, timed

RANKS = (10, 20, 32)
# Both multiply these by a member's number of entries.
WEIGHTS = (0.01, 0.02, 0.035, 0.05, 0.08, 0.12, 0.2, 0.35, 0.6, 1, 1.5, 2.5, 4, 6, 10)

data = Path(sys.argv[3])
train = pd.read_csv(data / "train.csv", engine="pyarrow")


class Cmfrec:
    iterations: tuple[int, ...] = (1, 2, 3, 4, 6, 10)

    def __init__(self) -> None:
        # Each peer's time includes only its own imports.
        from cmfrec import CMF
        from scipy.sparse import coo_matrix

        self.solver = CMF
        self.seen = coo_matrix((train.rating, (train.user, train.item)))

    def fit(self, rank: int, weight: float, iterations: int) -> Any:
        options = {"nthreads": os.cpu_count(), "precompute_for_predictions": False}
        # At a small rank, its exact steps are the quicker ones.
        options |= {"use_cg": rank > RANKS[0], "scale_lam": True}
        return self.solver(k=rank, lambda_=weight, niter=iterations, **options).fit(self.seen)

    def predict(self, model: Any, pairs: Any) -> Any:
        return model.predict(pairs.user.to_numpy(), pairs.item.to_numpy())

    def arrays(self, model: Any) -> list[Any]:
        return [model.A_, model.B_, model.user_bias_, model.item_bias_]


class Libmf:
    iterations: tuple[int, ...] = (5, 10, 15, 20, 25, 30, 40)

    def __init__(self) -> None:
        from libmf.mf import MF

        self.solver = MF
        self.seen = np.ascontiguousarray(train.to_numpy(np.float32))

    def fit(self, rank: int, weight: float, iterations: int) -> Any:
        ridges = {"lambda_p1": 0, "lambda_q1": 0, "lambda_p2": weight, "lambda_q2": weight}
        model = self.solver(
            k=rank, nr_iters=iterations, nr_threads=os.cpu_count(), quiet=True, **ridges
        )
        model.fit(self.seen)
        return model

    def predict(self, model: Any, pairs: Any) -> Any:
        # The binding reads pairs column by column, though it reads entries row by row.
        return model.predict(np.asfortranarray(pairs[["user", "item"]].to_numpy()))

    def arrays(self, model: Any) -> list[Any]:
        return [model.p_factors(), model.q_factors()]


peer = Cmfrec() if sys.argv[1] == "cmfrec" else Libmf()


def tune(slack: float) -> None:
    test = pd.read_csv(data / "test.csv")

    @functools.cache
    def rmse(rank: int, at: int, iterations: int) -> float:
        model = peer.fit(rank, WEIGHTS[at], iterations)
        filled = np.nan_to_num(peer.predict(model, test), nan=train.rating.mean())
        errors = filled.clip(train.rating.min(), train.rating.max()) - test.rating
        error = float(np.sqrt(np.mean(errors**2)))
        print(f"rank {rank}, lambda {WEIGHTS[at]}, {iterations} iterations: {error:.4f}")
        return error

    def around(at: int) -> range:
        return range(max(0, at - 1), min(len(WEIGHTS), at + 2))

    def descend(rank: int, at: int) -> int:
        """Returns the position of the best weight, going downhill from one."""
        better = min(around(at), key=lambda other: rmse(rank, other, most))
        return at if better == at else descend(rank, better)

    most = peer.iterations[-1]
    best = {}
    at = int(np.searchsorted(WEIGHTS, train.rating.std() / 30))
    for rank in RANKS:
        at = best[rank] = descend(rank, at)
    goal = (1 + slack) * min(rmse(rank, at, most) for rank, at in best.items())
    if goal >= test.rating.std():
        sys.exit(f"{sys.argv[1]} is no better than the mean, so it is not set up right")
    near = [
        (rank, other, iterations)
        for rank, at in best.items()
        if rmse(rank, at, most) <= goal
        for other in around(at)
        for iterations in peer.iterations
    ]
    near.sort(key=lambda setting: setting[2] * (10 + setting[0]))
    rank, at, iterations = next(setting for setting in near if rmse(*setting) <= goal)
    quickest = rank, WEIGHTS[at], iterations
    report("goal", goal)
    for rank in RANKS:
        report("tried_rank", rank)
    for name, value in zip(("rank", "lambda", "iterations"), quickest, strict=True):
        report(name, value)


def run(rank: int, weight: float, iterations: int, repeats: int) -> None:
    for _ in range(repeats):
        timed(lambda: peer.fit(rank, weight, iterations))
    if repeats == 0:
        np.savez(data / sys.argv[1], *peer.arrays(peer.fit(rank, weight, iterations)))


if sys.argv[2] == "tune":
    tune(float(sys.argv[4]))
else:
    run(int(sys.argv[4]), float(sys.argv[5]), int(sys.argv[6]), int(sys.argv[7]))
