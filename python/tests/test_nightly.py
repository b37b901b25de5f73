"""The tutorial's nightly script under the real spark-submit, beside a scorer in another process."""

import json
import os
import re
import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import irls.spark
import pandas as pd
import pyspark
import pytest
from irls.spark.ml import MatrixCompletionModel

NIGHTS = 5
CLEAR_FAILURE = "replaced while it was in use|FAILED_READ_FILE.FILE_NOT_EXIST"


def scores(model, pairs):
    return model.transform(pairs).toPandas().sort_values(["user", "item"]).prediction.tolist()


def keep_scoring(folder, pairs, answered, stop):
    """Scores with a model until that fails, and then loads the next. Returns each one's answers."""
    answers = []
    while not stop.is_set():
        answers.append([])
        try:
            model = MatrixCompletionModel.load(str(folder))
            while not stop.wait(1):
                answers[-1].append(scores(model, pairs))
                answered.set()
        except Exception as failure:
            assert re.search(CLEAR_FAILURE, str(failure))
    return [own for own in answers if own]


@pytest.mark.release
def test_five_nights_beside_a_scorer(root, spark, tmp_path):
    script = re.search(r"```bash\n(.*?)```", (root / "docs/tutorial.md").read_text(), re.DOTALL)[1]
    settings = {
        "PATH": f"{Path(pyspark.__file__).parent / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "MASTER": "local[2]",
        "IRLS_JAR": irls.spark.jar(),
        "CLICKS": "clicks",
        "SHOP": "shop",
    }
    clicks = pd.read_csv(root / "data/generated-clicks.csv")
    clicks["timestamp"] = pd.to_datetime(clicks.timestamp, unit="s").dt.as_unit("ns")
    pairs = spark.createDataFrame(clicks[["user", "item"]].head(50).drop_duplicates())
    model = tmp_path / "shop/model"
    answered, stop = threading.Event(), threading.Event()

    def run(night):
        so_far = clicks.head(len(clicks) * (night + 1) // NIGHTS)
        today = so_far[len(clicks) * night // NIGHTS :]
        partition = tmp_path / f"clicks/day=2024-03-0{night + 1}"
        partition.mkdir(parents=True)
        (today.assign(device="phone") if night >= 2 else today).to_parquet(partition / "a.parquet")
        (partition / "b.parquet._COPYING_").write_text("PAR1, and the rest is on its way")
        subprocess.run(["bash", "-c", script], cwd=tmp_path, env=os.environ | settings, check=True)

        fitted = json.loads((model / "summary.json").read_text())
        assert fitted["entries"] == len(so_far.drop_duplicates(["user", "item"]))
        assert fitted["settings"]["warm_start"] == ("shop/model" if night else None)
        assert any("'device'" in warning for warning in fitted["warnings"]) == (night >= 2)
        lists = pd.read_parquet(tmp_path / "shop/lists/recommendations")
        assert len(lists) == 10 * so_far.user.nunique()
        return shutil.copytree(model, tmp_path / f"night-{night}")

    copies = [run(0)]
    with ThreadPoolExecutor(1) as other:
        scorer = other.submit(keep_scoring, model, pairs, answered, stop)
        try:
            for night in range(1, NIGHTS):
                assert answered.wait(120)
                copies.append(run(night))
                answered.clear()
            assert answered.wait(120)
        finally:
            stop.set()
            loads = scorer.result()

    expected = [pytest.approx(scores(MatrixCompletionModel.load(str(c)), pairs)) for c in copies]
    nights = [{expected.index(answer) for answer in answers} for answers in loads]
    assert nights == [{night} for night in range(NIGHTS)]
