"""Times a warm irls.complete beside the same solve in Java. It needs the installed package."""

import time
from collections.abc import Callable

import irls
import numpy as np
from irls._jvm import java_class

random = np.random.default_rng(1)
matrix = random.standard_normal((100, 5)) @ random.standard_normal((5, 100))
seen = random.random(matrix.shape) < 0.25
gaps = np.where(seen, matrix, np.nan)
rows, columns = (index.tolist() for index in np.nonzero(seen))
entries = java_class("irls.core.completion.Entries").of(100, 100, rows, columns, matrix[seen])
solver = java_class("irls.core.completion.HmIrls").ofRank(5)

calls: list[Callable[[], object]] = [
    lambda: irls.complete(gaps, rank=5),
    lambda: solver.solve(entries),
]
milliseconds = np.empty((200, 2))
for times in milliseconds:
    for at, work in enumerate(calls):
        start = time.perf_counter()
        work()
        times[at] = 1e3 * (time.perf_counter() - start)
python, java = np.median(milliseconds[100:], axis=0)
print(f"irls.complete {python:.1f} ms, HmIrls.solve {java:.1f} ms: {python - java:.1f} ms more")
