import math
import re

import pytest
from irls.spark.ml import MatrixCompletion, MatrixCompletionModel, TableImputer
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder


def test_cross_validation_finds_the_rank_and_is_saved(ratings, tmp_path):
    completion = MatrixCompletion(userCol="who", seed=3)
    validator = CrossValidator(
        estimator=Pipeline(stages=[completion]),
        estimatorParamMaps=ParamGridBuilder().addGrid(completion.rank, [1, 2]).build(),
        evaluator=RegressionEvaluator(labelCol="rating"),
        numFolds=2,
        seed=1,
    )
    validator.fit(ratings).save(str(tmp_path / "best"))
    model = CrossValidatorModel.load(str(tmp_path / "best")).bestModel.stages[0]
    assert (model.rank, model.getUserCol(), model.hasSummary) == (2, "who", False)


def test_new_users_and_warm_starts(spark, ratings):
    completion = MatrixCompletion(userCol="who", method="hm-irls").setRank(2)
    model = completion.fit(ratings.where("who > 0"))
    assert (model.summary.numUsers, model.summary.warnings) == (29, [])
    user = spark.sql("select 0 who")
    best = model.foldIn(ratings.where("who = 0")).recommendForUserSubset(user, 1).first()
    assert best.recommendations[0].item == 7
    assert best.recommendations[0].rating == pytest.approx(math.sin(21), abs=1e-6)
    warm = completion.setInitialModel(model).fit(ratings)
    assert warm.summary.totalIterations < model.summary.totalIterations


def test_the_parameters_are_those_of_the_jar(spark):
    completion = MatrixCompletion()
    in_java = {param.name() for param in completion._java_obj.params()}
    assert {param.name for param in completion.params} == in_java
    assert "upper bound (default: 32)" in completion.explainParam("rank")
    with pytest.raises(TypeError, match="no parameter 'regParam'"):
        MatrixCompletion(regParam=0.1)


def test_an_unset_parameter_has_the_methods_default(spark):
    assert (MatrixCompletion().getMaxIter(), MatrixCompletion().getTol()) == (100, 5e-4)
    exact = MatrixCompletion(method="hm-irls", refine=True)
    assert (exact.getMaxIter(), exact.getP(), exact.getRestarts()) == (400, 0.1, 20)
    assert exact.setMaxIter(7).getMaxIter() == 7


def test_the_stages_have_every_released_java_method(root):
    released = (root / "spark-jobs/src/test/resources/released-api.txt").read_text()
    for stage in (MatrixCompletion, MatrixCompletionModel):
        names = set(re.findall(rf"(?m)^irls.spark.ml.{stage.__name__} public .* (\w+)\(", released))
        assert len(names) > 25
        assert {name for name in names if not hasattr(stage, name)} <= {"transformSchema", "uid"}


def test_the_example_on_moving_from_als_runs(spark, root, monkeypatch):
    monkeypatch.chdir(root)
    page = (root / "docs/from-als.md").read_text()
    names = {}
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code.replace('"data/', f'"{root}/data/'), names)
    assert names["best"].count() == 400


def test_defaults_that_belong_to_the_method_can_be_read(spark):
    assert MatrixCompletion().getMaxIter() == 100
    assert MatrixCompletion(method="hm-irls").getP() == 0.1


def test_clicks_are_cross_validated_and_lists_are_filtered(spark, clicks, list_validator, tmp_path):
    list_validator.fit(clicks).save(str(tmp_path / "best"))
    model = CrossValidatorModel.load(str(tmp_path / "best")).bestModel.setIncludeSeen(True)
    narrow = model.onlyItems(clicks.where("item < 9")).excluding(spark.sql("select 3 item"))
    best = narrow.recommendForUserSubset(spark.sql("select 0 user"), 2).first()
    assert model.rank == 3
    assert {each.item for each in best.recommendations} == {0, 6}
    assert model.similarItems(1).where("similar[0].item % 3 = item % 3").count() == 30


def test_times_give_the_next_episode(spark):
    views = spark.sql(
        "select id div 4 user, (id div 4 + id % 4) % 30 item, timestamp_seconds(id % 4) at"
        " from range(480)"
    )
    completion = MatrixCompletion(implicitPrefs=True, rank=4, timeCol="at")
    lists = completion.setSettings("validation=last").fit(views).recommendForAllUsers(1)
    assert lists.where("recommendations[0].item = (user + 4) % 30").count() == 120


def test_a_new_item_is_predicted_from_its_features(spark):
    stars = spark.sql(
        "select id div 40 user, id % 40 item, id % 2 + 0.2 * sin(id * id) rating"
        " from range(800) where id % 7 > 1"
    )
    items = spark.sql("select id item, if(id % 2 = 0, 'dull', 'fine') kind from range(42)")
    completion = MatrixCompletion(rank=2).setItemFeatures(items.where("item < 40"))
    model = Pipeline(stages=[completion.copy()]).fit(stars).stages[0].withItemFeatures(items)
    predicted = model.transform(spark.sql("select 0 user, 41 item")).first().prediction
    assert predicted == pytest.approx(1, abs=0.15)
    assert model.featureEffects.first().mattered


def test_a_saved_estimator_keeps_its_features_and_initial_model(check_saved_estimator):
    check_saved_estimator()


def test_the_imputer_is_saved_in_a_pipeline(gaps, tmp_path):
    imputer = TableImputer(inputCols=["a", "b"], outputCols=["x", "y"])
    fitted = Pipeline(stages=[imputer]).fit(gaps)
    fitted.save(str(tmp_path / "model"))
    filled = PipelineModel.load(str(tmp_path / "model")).transform(gaps)
    assert filled.where("y is null or abs(y - 100 * a) > 3").count() == 0
    assert fitted.stages[0].summary.error < fitted.stages[0].summary.baselineError


def test_the_imputer_fills_series_along_their_times(spark):
    series = spark.sql(
        "select id % 2 g, id div 2 t, sin(id div 2 / 5 + id % 2) truth,"
        " if(id % 11 = 5, null, sin(id div 2 / 5 + id % 2)) level from range(200)"
    )
    imputer = TableImputer(inputCol="level", outputCol="filled", timeCol="t", groupCol="g")
    assert imputer.fit(series).transform(series).where("abs(filled - truth) < 0.2").count() == 200


def test_an_old_java_is_named(spark):
    system, name = spark._jvm.java.lang.System, "java.specification.version"
    real = system.setProperty(name, "11")
    try:
        with pytest.raises(RuntimeError, match="Java 17 or later is needed, and this is Java 11"):
            MatrixCompletion()
    finally:
        system.setProperty(name, real)
