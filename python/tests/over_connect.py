"""What test_platforms.py runs against a Spark Connect server whose executors are processes."""

import contextlib
import datetime
import math
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import irls.spark
import pyspark
import pytest
from irls.spark import jobs
from irls.spark.ml import MatrixCompletion, MatrixCompletionModel, TableImputer
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.tuning import CrossValidatorModel
from pyspark.sql import SparkSession

EXACT = {"userCol": "who", "method": "hm-irls", "rank": 2}


@contextlib.contextmanager
def server(folder, *options):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": port,
        "spark.driver.extraJavaOptions": f"-Djava.io.tmpdir={folder}",
        "spark.ui.enabled": False,
        "spark.sql.shuffle.partitions": 2,
    }
    home = Path(pyspark.__file__).parent
    command = [
        home / "bin/spark-submit",
        *(f"--conf={name}={value}" for name, value in settings.items()),
        *options,
        "--class=org.apache.spark.sql.connect.service.SparkConnectServer",
        "spark-internal",
    ]
    log = folder / "server.log"
    with log.open("w") as out:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | {"SPARK_SCALA_VERSION": "2.13"},
            stdout=out,
            stderr=out,
            start_new_session=True,
        )
    try:
        deadline = time.monotonic() + 120
        while "Spark Connect server started" not in log.read_text():
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        session = SparkSession.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate()
        yield session
        session.stop()
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_a_server_without_the_jar_is_named(tmp_path):
    with server(tmp_path, "--master=local[1]"):
        for call in (MatrixCompletion, lambda: MatrixCompletionModel.load("model")):
            with pytest.raises(RuntimeError, match="server was started without irls"):
                call()


@pytest.fixture(scope="module")
def driver_disk(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def spark(driver_disk):
    with server(driver_disk, "--master=local-cluster[2,1,1024]", "--jars", irls.spark.jar()) as own:
        yield own


def evict(spark, model):
    if pyspark.__version__.startswith("4.0."):
        return  # Its server offloads nothing.
    reference = model._java_obj.ref_id
    assert spark.client._delete_ml_cache([reference], evict_only=True) == [reference]


def planted(user, item):
    return math.sin(user) * math.cos(item) + math.cos(2 * user) * math.sin(3 * item)


def best(lists):
    return {row[0]: row[1][0][0] for row in lists.collect()}


def test_a_saved_model_predicts_and_lists_the_planted_values(spark, ratings, tmp_path):
    fitted = MatrixCompletion(**EXACT, predictionCol="guess").fit(ratings)
    assert (fitted.summary.numRatings, fitted.summary.stopReason) == (514, "converged")
    fitted.setIncludeSeen(True).save(str(tmp_path / "model"))
    model = MatrixCompletionModel.load(str(tmp_path / "model"))
    assert (model.uid, model.rank, model.hasSummary) == (fitted.uid, 2, False)
    assert (model.getUserCol(), model.getItemCol(), model.getIncludeSeen()) == ("who", "item", True)

    pair = spark.sql("select 0 who, 7 item")
    assert model.transform(pair).first().guess == pytest.approx(planted(0, 7))
    items = {user: max(range(20), key=lambda j: planted(user, j)) for user in range(30)}
    users = {item: max(range(30), key=lambda i: planted(i, item)) for item in range(20)}
    assert best(model.recommendForAllUsers(1)) == items
    assert best(model.recommendForAllItems(1)) == users
    assert best(model.recommendForUserSubset(pair, 1)) == {0: items[0]}
    assert best(model.recommendForItemSubset(pair, 1)) == {7: users[7]}
    u = model.userFactors.where("id = 3").first().features
    v = model.itemFactors.where("id = 5").first().features
    assert sum(a * b for a, b in zip(u, v, strict=True)) == pytest.approx(planted(3, 5), abs=1e-5)


def test_an_evicted_model_keeps_its_new_users_filters_and_summary(spark, ratings, driver_disk):
    dated = ratings.selectExpr("date_add(date'2020-01-01', int(who)) who", "item", "rating")
    first = dated.where("who = date'2020-01-01'")
    completion = MatrixCompletion(**EXACT)
    fitted = completion.fit(dated.where("who > date'2020-01-01'"))
    # The user has not rated 0, 7 and 14, whose values are 0, 0.84 and -0.92.
    model = (
        fitted.foldIn(first)
        .onlyItems(spark.sql("select explode(array(7, 14)) item"))
        .excluding(first.selectExpr("who", "7 item"))
    )
    for each in (fitted, model):
        evict(spark, each)
        assert each.effectiveRank == 2
    # No executor of a real cluster could read this.
    for folder in driver_disk.glob("spark_connect_model_cache/*/*"):
        shutil.rmtree(folder)

    assert best(model.recommendForUserSubset(first, 3)) == {datetime.date(2020, 1, 1): 14}
    warm = completion.setInitialModel(fitted).fit(dated)
    assert warm.summary.totalIterations < fitted.summary.totalIterations


def test_the_output_of_the_command_is_loaded(spark, tmp_path):
    lines = [f"{i},{j},{planted(i, j)}\n" for i in range(30) for j in range(20) if (i + j) % 7]
    (tmp_path / "r.csv").write_text("who,what,rating\n" + "".join(lines))
    command = [Path(sys.executable).with_name("irls"), "complete", "r.csv", "--output", "out"]
    subprocess.run([*command, "--method", "hm-irls", "--rank", "2"], cwd=tmp_path, check=True)
    model = MatrixCompletionModel.load(str(tmp_path / "out"))
    predicted = model.transform(spark.sql("select 3 who, 4 what")).first().prediction
    assert (model.getItemCol(), predicted) == ("what", pytest.approx(planted(3, 4)))


def test_lists_are_cross_validated(clicks, list_validator, tmp_path):
    list_validator.fit(clicks).save(str(tmp_path / "best"))
    loaded = CrossValidatorModel.load(str(tmp_path / "best"))
    assert (loaded.bestModel.rank, loaded.getEvaluator().getK()) == (3, 5)
    for lists, count in [(loaded.bestModel.similarItems, 30), (loaded.bestModel.similarUsers, 60)]:
        assert [own % 3 == other % 3 for own, other in best(lists(1)).items()] == [True] * count


def test_a_new_item_is_predicted_from_its_features(spark):
    stars = spark.sql(
        "select id div 40 user, id % 40 item, id % 2 + 0.2 * sin(id * id) rating"
        " from range(800) where id % 7 > 1"
    )
    items = spark.sql("select id item, if(id % 2 = 0, 'dull', 'fine') kind from range(42)")
    fitted = MatrixCompletion(rank=2).setItemFeatures(items.where("item < 40")).fit(stars)
    evict(spark, fitted)
    model = fitted.withItemFeatures(items)
    predicted = model.transform(spark.sql("select 0 user, 41 item")).first().prediction
    assert predicted == pytest.approx(1, abs=0.15)
    assert model.featureEffects.first().mattered


def test_a_saved_estimator_keeps_its_features_and_initial_model(check_saved_estimator):
    check_saved_estimator()


def test_the_imputer_in_a_pipeline(spark, gaps, tmp_path):
    imputer = TableImputer(inputCols=["a", "b"], outputCols=["x", "y"])
    Pipeline(stages=[imputer]).save(str(tmp_path / "pipeline"))
    fitted = Pipeline.load(str(tmp_path / "pipeline")).fit(gaps)
    evict(spark, fitted.stages[0])
    assert fitted.stages[0].summary.error < fitted.stages[0].summary.baselineError
    fitted.save(str(tmp_path / "model"))
    loaded = PipelineModel.load(str(tmp_path / "model"))
    assert loaded.transform(gaps).where("abs(y - 100 * a) < 3").count() == 200
    mean = sum(math.sin(i) for i in range(200)) / 200
    assert loaded.stages[0].surrogateDF.first().a == pytest.approx(mean)


def test_defaults_come_from_the_server_and_refusals_are_plain(ratings):
    assert (MatrixCompletion().getRank(), MatrixCompletion(**EXACT).getMaxIter()) == (32, 400)
    with pytest.raises(IllegalArgumentException, match="there is no column 'user'"):
        MatrixCompletion().fit(ratings)
    with pytest.raises(RuntimeError, match="fit does not work over Spark Connect"):
        jobs.fit(ratings, "rating ~ a*item", {"a": 1})
    with pytest.raises(RuntimeError, match="sweep does not work over Spark Connect"):
        jobs.sweep({}, "study")
