"""The solvers on arrays, and the same problems as a batch. Answers are planted."""

import re
import signal
import subprocess
import sys

import irls
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from irls.spark import jobs
from scipy.sparse.linalg import LinearOperator, aslinearoperator


def gaussian(seed, *shape, kind=float):
    draws = np.random.default_rng(seed).standard_normal((2, *shape))
    return draws[0] + 1j * draws[1] if kind is complex else draws[0]


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_matrix, aslinearoperator])
def test_a_matrix_acts_on_the_rows_of_x_in_turn(form, kind):
    x = np.zeros((12, 5), kind)
    x[[2, 7]] = np.outer([1, -2], gaussian(1, 5, kind=kind))
    a = gaussian(2, 30, 60, kind=kind)
    found = irls.recover(form(a), a @ x.ravel(), shape=(12, 5), structure=["rank", "rows"])
    assert found.estimate == pytest.approx(x, abs=1e-7)
    assert (found.verdict, found.orders) == ("exact", {"rank": 1, "row_sparsity": 2})
    assert found.trace["iteration"][-1] == len(found.trace)


def test_fourier_is_numpys_transform():
    image = np.ones((16, 12))
    image[3:9, 4:] = 3
    seen = np.random.default_rng(1).random(image.shape) < 0.3
    seen[0, 0] = True
    spectrum = np.where(seen, np.fft.fft2(image, norm="ortho"), np.nan)
    found = irls.recover("fourier", spectrum, structure="gradient", real=True)
    assert found.estimate == pytest.approx(image, abs=1e-6)


@pytest.mark.parametrize("kind", [float, complex])
def test_gaps_are_nan_masked_or_absent(kind):
    x = gaussian(1, 30, 2, kind=kind) @ gaussian(2, 2, 20, kind=kind)
    gap = np.random.default_rng(3).random(x.shape) < 0.5
    forms = [
        np.where(gap, np.nan, x),
        np.ma.masked_array(x, gap),
        scipy.sparse.csr_matrix(x * ~gap),
    ]
    for seen in forms:
        assert irls.complete(seen).estimate == pytest.approx(x, abs=1e-6)


def test_a_method_takes_its_settings_and_gives_its_factors():
    x = np.outer(np.arange(1, 9), np.arange(1, 7)).astype(float)
    left, right = irls.complete(np.where(np.eye(8, 6), np.nan, x), method="alt-min", rank=1).factors
    assert left @ right.T == pytest.approx(x)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: irls.complete(np.eye(4), rnak=1), "the nearest is 'rank'"),
        (lambda: irls.complete(np.full((3, 3), np.nan)), "no measurements"),
        (lambda: irls.complete([[1, np.inf], [2, 3]]), "finite"),
        (lambda: irls.complete([["a", "b"]]), "array of numbers"),
        (lambda: irls.recover(np.eye(4), np.ones(3)), "A has 4 rows"),
        (lambda: irls.recover(np.eye(4), np.ones(4), shape=(3, 2)), "needs 6"),
        (lambda: irls.recover(LinearOperator((4, 4), lambda x: x), np.ones(4)), "rmatvec"),
    ],
)
def test_bad_input_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_failure_is_a_warning_at_the_callers_line():
    with pytest.warns(irls.RecoveryWarning, match="recovery failed") as caught:
        found = irls.recover(gaussian(1, 60, 200), gaussian(2, 60))
    assert (found.stop_reason, caught[0].filename) == ("not_recovered", __file__)


def test_ctrl_c_stops_a_solve_and_signals_stay_pythons():
    program = """
import irls, numpy as np, os, signal, threading
irls.complete(np.ones((3, 3)), rank=1)
threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    noise = np.random.default_rng(0).random((900, 900))
    irls.recover("entries", np.where(noise < 0.1, noise, np.nan), structure="gradient,rank")
except KeyboardInterrupt:
    found = irls.complete([[1, 2], [2, np.nan], [3, 6]], rank=1)
    print(found.estimate[1, 1].round(6), flush=True)
os.kill(os.getpid(), signal.SIGTERM)
threading.Event().wait()
"""
    done = subprocess.run(
        [sys.executable, "-c", program],
        capture_output=True,
        text=True,
        timeout=90,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    assert (done.stdout, done.returncode) == ("4.0\n", -signal.SIGTERM), done.stderr


@pytest.mark.parametrize("page", ["README.md", "docs/arrays.md"])
def test_the_examples_print_what_they_say(root, page, capsys):
    code = "".join(re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.S))
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"# (.*)", code)


@pytest.mark.release
def test_threads_spark_and_arrays_agree(spark, tmp_path):
    a = gaussian(1, 30, 60) * (gaussian(2, 30, 60) > 0)
    x = gaussian(3, 4, 60) * (gaussian(4, 4, 60) > 1.6)
    y = x @ a.T + 0.01 * gaussian(5, 4, 30)
    y[1, :4] = np.nan
    table = pd.DataFrame(y, columns=range(1, 31)).rename_axis("sensor").reset_index()
    table = table.melt("sensor", var_name="measurement").dropna().astype({"measurement": int})
    table.to_parquet(tmp_path / "y.parquet")
    scipy.io.mmwrite(tmp_path / "A.mtx", scipy.sparse.coo_matrix(a))
    command = "irls recover --operator A.mtx --measurements y.parquet --shape 60x1 --by sensor"
    subprocess.run([*command.split(), "--output", "out"], cwd=tmp_path, check=True)
    sparse = scipy.sparse.csr_matrix(a)
    on_spark = jobs.recover(spark.createDataFrame(table), sparse, by="sensor").estimates.toPandas()

    arrays = np.array([irls.recover(sparse, each).estimate for each in y])
    assert arrays == pytest.approx(x, abs=0.05)
    for found in (pd.read_parquet(tmp_path / "out/estimates"), on_spark):
        dense = scipy.sparse.coo_matrix((found.value, (found.problem, found.row - 1)), x.shape)
        assert dense.toarray() == pytest.approx(arrays, abs=1e-9)
    with pytest.raises(ValueError, match="no column 'unit'"):
        jobs.recover(spark.createDataFrame(table), a, by="unit")
