package irls.spark.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import irls.spark.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MatrixCompletionTest {
  private final SparkSession spark = Fixtures.spark();

  /** A matrix of rank 2 without every seventh entry. */
  private final Dataset<Row> ratings =
      spark.sql(
          "select concat('u', id div 20) user, int(id % 20) item, sin(id div 20) * cos(id % 20) + cos(2 * (id div 20)) * sin(3 * (id % 20)) rating from range(600) where id % 7 > 0");

  @TempDir Path folder;

  private static List<Double> predictions(Dataset<Row> table) {
    return table.orderBy("user", "item").collectAsList().stream()
        .map(row -> row.<Double>getAs("prediction"))
        .toList();
  }

  @Test
  @Tag("long")
  void crossValidationFindsTheRankAndEverythingIsSavedAndLoaded() throws IOException {
    MatrixCompletion completion = new MatrixCompletion().setRatingCol("stars");
    Pipeline pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  new SQLTransformer().setStatement("select *, rating stars from __THIS__"),
                  completion
                });
    CrossValidator validator =
        new CrossValidator()
            .setEstimator(pipeline)
            .setNumFolds(2)
            .setSeed(1)
            .setEvaluator(new RegressionEvaluator().setLabelCol("rating"))
            .setEstimatorParamMaps(
                new ParamGridBuilder().addGrid(completion.rank(), new int[] {1, 2}).build());
    validator.save(folder.resolve("validator").toString());
    CrossValidatorModel best =
        CrossValidator.load(folder.resolve("validator").toString()).fit(ratings);
    best.save(folder.resolve("best").toString());
    CrossValidatorModel loaded = CrossValidatorModel.load(folder.resolve("best").toString());
    MatrixCompletionModel model =
        (MatrixCompletionModel) ((PipelineModel) loaded.bestModel()).stages()[1];
    assertThat(model.rank()).isEqualTo(2);
    assertThat(model.getRatingCol()).isEqualTo("stars");
    assertThat(model.hasSummary()).isFalse();
    assertThat(predictions(loaded.transform(ratings)))
        .isEqualTo(predictions(best.transform(ratings)));
  }

  @Test
  void aFitOnExecutorsLeavesNothingCachedOrBroadcast() throws InterruptedException {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    var cached = context.getPersistentRDDs().keySet();
    MatrixCompletionModel model =
        new MatrixCompletion()
            .setMethod("hm-irls")
            .setRank(2)
            .setEngine("spark")
            .setNumBlocks(2)
            .fit(ratings);
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(cached);
    Fixtures.assertNoBroadcastRemains();
    assertThat(model.summary().stopReason()).isEqualTo("converged");
    assertThat(model.summary().objectiveHistory()).hasSize(model.summary().totalIterations());
    assertThat(
            List.of(
                model.summary().numUsers(),
                model.summary().numItems(),
                model.summary().numRatings()))
        .containsExactly(30L, 20L, 514L);
    assertThat(predictions(model.transform(spark.sql("select 'u0' user, 7 item"))).get(0))
        .isCloseTo(Math.sin(21), within(1e-7));
  }

  @Test
  void theDeviationsOfHmIrlsMatchItsErrorsOnUnseenRatings() {
    Random noise = new Random(1);
    List<Row> cells =
        IntStream.range(0, 1200)
            .mapToObj(
                cell -> {
                  int user = cell / 30;
                  int item = cell % 30;
                  double truth =
                      Math.sin(user) * Math.cos(item) + Math.cos(2 * user) * Math.sin(3 * item);
                  return RowFactory.create(user, item, truth + 0.05 * noise.nextGaussian());
                })
            .toList();
    Dataset<Row> all =
        spark.createDataFrame(cells, StructType.fromDDL("user int, item int, rating double"));
    MatrixCompletionModel model =
        new MatrixCompletion()
            .setMethod("hm-irls")
            .setRank(2)
            .setPredictionSdCol("sd")
            .fit(all.where("(2 * user + item) % 7 > 0"));
    Row unseen =
        model
            .transform(all.where("(2 * user + item) % 7 = 0"))
            .selectExpr("min(sd)", "max(sd)", "sqrt(avg(pow((prediction - rating) / sd, 2)))")
            .first();
    // A new rating has the planted noise, and a little more for the error of the factors.
    assertThat(unseen.getDouble(0)).isGreaterThan(0.045);
    assertThat(unseen.getDouble(1)).isLessThan(0.07);
    assertThat(unseen.getDouble(2)).isCloseTo(1, within(0.2));
    Row cold = model.transform(spark.sql("select -1 user, 0 item")).first();
    assertThat(cold.<Double>getAs("sd")).isNaN();
  }

  @Test
  void coldStartsFactorsAndRecommendationsHaveTheFormOfAls() {
    MatrixCompletionModel model = new MatrixCompletion().setRank(3).setClip(false).fit(ratings);
    Dataset<Row> pairs =
        spark.sql("select * from values ('stranger', 0), ('u0', 7) as t(user, item)");
    double known = predictions(model.transform(pairs)).get(1);
    assertThat(predictions(model.transform(pairs)).get(0)).isFinite();
    assertThat(predictions(model.setColdStartStrategy("nan").transform(pairs)))
        .containsExactly(Double.NaN, known);
    assertThat(predictions(model.setColdStartStrategy("drop").transform(pairs)))
        .containsExactly(known);
    assertThat(model.setPredictionSdCol("sd").transform(pairs).columns())
        .containsExactly("user", "item", "prediction", "sd");
    List<Float> u = model.userFactors().where("id = 'u0'").first().getList(1);
    List<Float> v = model.itemFactors().where("id = 7").first().getList(1);
    assertThat(IntStream.range(0, u.size()).mapToDouble(a -> u.get(a) * v.get(a)).sum())
        .isCloseTo(known, within(1e-5));
    assertThat(model.recommendForAllUsers(2).schema().simpleString())
        .isEqualTo("struct<user:string,recommendations:array<struct<item:int,rating:float>>>");
    // u0 has not rated 0, 7 and 14, and its value for an item j is sin(3 j).
    assertThat(
            model
                .recommendForUserSubset(pairs, 5)
                .selectExpr("explode(recommendations.item)")
                .collectAsList())
        .extracting(row -> row.getInt(0))
        .containsExactly(7, 0, 14);
    assertThat(
            model
                .recommendForItemSubset(pairs, 30)
                .where("item = 0")
                .selectExpr("explode(recommendations.user)")
                .collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrder("u0", "u7", "u14", "u21", "u28");
    assertThat(
            model
                .setIncludeSeen(true)
                .recommendForAllItems(30)
                .selectExpr("explode(recommendations)")
                .count())
        .isEqualTo(600);
  }

  @Test
  void aLoadedModelTakesNewUsersAndCanReplaceItsOwnFiles() throws IOException {
    String path = folder.resolve("model").toString();
    MatrixCompletion completion = new MatrixCompletion().setMethod("hm-irls").setRank(2);
    completion.fit(ratings.where("user != 'u0'")).save(path);
    MatrixCompletionModel yesterday = MatrixCompletionModel.load(path);
    assertThat(completion.setInitialModel(yesterday).fit(ratings).summary().totalIterations())
        .isLessThan(3);
    yesterday.foldIn(ratings.where("user = 'u0'")).write().overwrite().save(path);
    assertThat(
            predictions(
                    MatrixCompletionModel.load(path)
                        .transform(spark.sql("select 'u0' user, 7 item")))
                .get(0))
        .isCloseTo(Math.sin(21), within(1e-7));
    Path notes = Fixtures.write(folder.resolve("mine/notes.txt"), "mine");
    assertThatThrownBy(() -> yesterday.write().overwrite().save(notes.getParent().toString()))
        .hasMessageContaining("not a saved model");
  }

  @Test
  void refinementAndTheExponentReachTheSolverAndOtherMethodsRefuseThem() {
    Dataset<Row> full =
        spark.sql(
            "select * from values (1, 1, 3), (1, 2, 1), (2, 1, 1), (2, 2, 3) t(user, item, rating)");
    MatrixCompletion completion =
        new MatrixCompletion()
            .setMethod("hm-irls")
            .setRank(1)
            .setRobust(false)
            .setClip(true)
            .setP(1);

    // The singular values are 4 and 2, so the best fit of rank 1 misses each entry by 1.
    assertThat(completion.setRefine(true).setRestarts(0).fit(full).summary().trainingRmse())
        .isCloseTo(1, within(1e-7));
    assertThatThrownBy(() -> completion.setClip(false).fit(full))
        .hasMessageContaining("hm-irls does not use the parameter clip");
    assertThatThrownBy(() -> new MatrixCompletion().setP(0.5).fit(full))
        .hasMessageContaining("variational does not use the parameter p");
  }

  @Test
  @Tag("long")
  void vectorsAndListsDescribeItemsThatHaveNoRatings() throws IOException {
    Dataset<Row> stars =
        spark.sql(
            "select id div 60 user, id % 60 item, sin(id % 60) + (id % 2) + 0.2 * sin(id * id) rating from range(1800) where id % 7 > 1");
    Dataset<Row> items =
        new VectorAssembler()
            .setInputCols(new String[] {"s", "c"})
            .setOutputCol("embedding")
            .transform(
                spark.sql(
                    "select array(if(id % 2 = 0, 'even', 'odd')) tags, id item, sin(id) s, cos(3 * id) c from range(70)"))
            .drop("s", "c");
    new MatrixCompletion()
        .setRank(2)
        .setColdStartStrategy("drop")
        .setItemFeatures(items.where("item < 65"))
        .fit(stars)
        .save(folder.resolve("model").toString());

    MatrixCompletionModel model =
        MatrixCompletionModel.load(folder.resolve("model").toString()).withItemFeatures(items);

    List<Double> predicted =
        predictions(model.transform(spark.sql("select 0 user, explode(array(62, 69, 99)) item")));
    assertThat(predicted.stream().mapToDouble(value -> value).toArray())
        .containsExactly(new double[] {Math.sin(62), Math.sin(69) + 1}, within(0.25));
    assertThat(model.featureEffects().where("mattered").select("name").collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactly("tags", "embedding[0]");
  }

  @Test
  void badRatingsAreNamed() {
    MatrixCompletion completion = new MatrixCompletion();
    assertThatThrownBy(() -> completion.fit(ratings.drop("item")))
        .hasMessageContaining("no column 'item'");
    assertThatThrownBy(
            () -> completion.fit(spark.sql("select 1 user, 2 item, double('inf') rating")))
        .hasMessageStartingWith("the ratings: the entry (1, 2) is Infinity");
    assertThatThrownBy(() -> completion.fit(spark.sql("select int(null) user, 2 item, 1 rating")))
        .hasMessageContaining("lacks an id");
    assertThatThrownBy(() -> completion.setDuplicates("error").fit(ratings.union(ratings)))
        .hasMessageContaining("514 ratings repeat");
    assertThatThrownBy(() -> completion.setColdStartStrategy("zero"))
        .hasMessageContaining("invalid value");
  }

  @Test
  @Tag("long")
  void implicitFeedbackIsCrossValidatedFilteredAndSaved() throws IOException {
    Dataset<Row> clicks =
        spark.sql(
            "select id div 30 user, id % 30 item from range(1800) where id div 30 % 3 = id % 3 and abs(hash(id)) % 10 < 7");
    MatrixCompletion events =
        new MatrixCompletion()
            .setImplicitPrefs(true)
            .setPlaceCol("place")
            .setListLength(5)
            .setSettings(
                "ridge=0.02,popularity=0,neighbour_share=0,neighbour_shape=0.7,row_damping=1");
    CrossValidatorModel best =
        new CrossValidator()
            .setEstimator(events)
            .setNumFolds(2)
            .setSeed(1)
            .setEvaluator(new ListEvaluator().setK(5))
            .setEstimatorParamMaps(
                new ParamGridBuilder().addGrid(events.rank(), new int[] {1, 3}).build())
            .fit(clicks);
    best.save(folder.resolve("best").toString());
    MatrixCompletionModel model =
        (MatrixCompletionModel)
            CrossValidatorModel.load(folder.resolve("best").toString()).bestModel();
    Dataset<Row> lists =
        model
            .setIncludeSeen(true)
            .onlyItems(clicks.where("item < 9").select("item"))
            .excluding(spark.sql("select 0 user, 3 item"))
            .recommendForUserSubset(spark.sql("select explode(array(0, 999)) user"), 2);

    assertThat(model.rank()).isEqualTo(3);
    assertThat(lists.count()).isEqualTo(2);
    assertThat(lists.where("user = 0").select("recommendations.item").first().<Long>getList(0))
        .containsExactlyInAnyOrder(0L, 6L);
    assertThat(
            model
                .similarItems(2)
                .where("forall(similar, other -> other.item % 3 = item % 3)")
                .count())
        .isEqualTo(30);
  }
}
