"""A loop over SciPy's least_squares with the soft l1 loss and exact derivatives: FILE REPEATS."""

import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from figures import report, timed
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]
NOISE = 2.0


def residuals(b: Array, x: Array, y: Array) -> Array:
    return np.asarray(b[0] * (1 - np.exp(-b[1] * x)) - y)


def jacobian(b: Array, x: Array, y: Array) -> Array:
    decay = np.exp(-b[1] * x)
    return np.column_stack([1 - decay, b[0] * x * decay])


def fit(x: Array, y: Array) -> float:
    options = {"loss": "soft_l1", "f_scale": NOISE, "x_scale": "jac"}
    return float(least_squares(residuals, [300, 1e-3], jacobian, args=(x, y), **options).x[0])


sensors = pd.read_csv(sys.argv[1], dtype=float).groupby("sensor")
groups = [(rows.x.to_numpy(), rows.y.to_numpy()) for _, rows in sensors]
for _ in range(int(sys.argv[2])):
    found = timed(lambda: [fit(x, y) for x, y in groups])
report("error", np.mean(np.abs(found / sensors.true_b1.first() - 1)))
