"""The NumPy statement of hm-irls on 100 x 100, rank 8, at 1.2 times: SCRIPT SHARED TRIALS."""

import os
import runpy
import sys
from functools import partial
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from figures import report, timed, write_entries

SHAPE = (100, 100)
reference, shared = runpy.run_path(sys.argv[1]), Path(sys.argv[2])
for trial in range(int(sys.argv[3])):
    rows, columns, values, left, right = reference["planted"](SHAPE, 8, 1.2, None, trial)
    truth = left @ right.T
    write_entries(shared / f"train{trial}", SHAPE, rows, columns, values)
    write_entries(shared / f"test{trial}", SHAPE, *np.indices(SHAPE).reshape(2, -1), truth.ravel())
    a, b, *_ = timed(partial(reference["complete"], rows, columns, values, SHAPE, 8))
    report("error", float(np.linalg.norm(a @ b.T - truth) / np.linalg.norm(truth)))
