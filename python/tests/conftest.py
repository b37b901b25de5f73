import os
from pathlib import Path

import irls.spark
import pytest
from irls.spark.ml import ListEvaluator, MatrixCompletion
from pyspark.ml import Pipeline
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"


def pytest_configure(config):
    config.addinivalue_line("markers", "release: run by scripts/test-release, and not by .ci/run")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def public_data(root):
    def find(name):
        path = Path(os.environ.get("IRLS_DATA", root / "../shared/data")) / name
        if not path.exists():
            pytest.skip(f"needs the public data set {name}; set IRLS_DATA to its folder")
        return path

    return find


@pytest.fixture(scope="session")
def spark():
    session = (
        SparkSession.builder.master("local[2]")
        .config("spark.jars", irls.spark.jar())
        .config("spark.ui.enabled", False)
        .config("spark.sql.shuffle.partitions", 2)
        .getOrCreate()
    )
    yield session
    session.stop()


@pytest.fixture
def ratings(spark):
    """A matrix of rank 2 without every seventh entry. User 0 gives item j the value sin(3 j)."""
    return spark.sql(
        "select id div 20 who, id % 20 item,"
        " sin(id div 20) * cos(id % 20) + cos(2 * (id div 20)) * sin(3 * (id % 20)) rating"
        " from range(600) where id % 7 > 0"
    )


@pytest.fixture
def clicks(spark):
    """Each user has clicked most of the items that have the same remainder by 3."""
    return spark.sql(
        "select id div 30 user, id % 30 item from range(1800)"
        " where id div 30 % 3 = id % 3 and abs(hash(id)) % 10 < 7"
    )


@pytest.fixture
def list_validator(spark):
    """Chooses between the ranks 1 and 3 for clicks, by the five best items."""
    events = MatrixCompletion(implicitPrefs=True, placeCol="place", settings="neighbour_share=0")
    return CrossValidator(
        estimator=events,
        estimatorParamMaps=ParamGridBuilder().addGrid(events.rank, [1, 3]).build(),
        evaluator=ListEvaluator(k=5),
        numFolds=2,
        seed=1,
    )


@pytest.fixture
def gaps(spark):
    """b is 100 a, and lacks every fifth value."""
    return spark.sql("select sin(id) a, if(id % 5 = 0, null, 100 * sin(id)) b from range(200)")


@pytest.fixture
def check_saved_estimator(spark, ratings, tmp_path):
    """Saves an estimator with features and an initial model, on either kind of session."""

    def check():
        start = MatrixCompletion(userCol="who", rank=2, maxIter=2).fit(ratings)
        items = spark.sql("select id item, cos(id) size from range(20)")
        completion = MatrixCompletion(userCol="who", maxIter=2).setItemFeatures(items)
        validator = CrossValidator(
            estimator=Pipeline(stages=[completion.setInitialModel(start)]),
            estimatorParamMaps=ParamGridBuilder().addGrid(completion.seed, [1]).build(),
            evaluator=RegressionEvaluator(labelCol="rating"),
        )
        validator.save(str(tmp_path / "search"))
        own = str(tmp_path / "own")
        CrossValidator.load(str(tmp_path / "search")).getEstimator().getStages()[0].save(own)
        MatrixCompletion.load(own).write().overwrite().save(own)

        loaded = MatrixCompletion.load(own)
        model = loaded.fit(ratings)
        assert (loaded.uid, loaded.getUserFeatures()) == (completion.uid, None)
        assert (model.rank, model.featureEffects.first().name) == (2, "size")
        loaded.setItemFeatures(None).write().overwrite().save(own)
        assert MatrixCompletion.load(own).getItemFeatures() is None

    return check
