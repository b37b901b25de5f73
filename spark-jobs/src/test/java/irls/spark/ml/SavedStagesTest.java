package irls.spark.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import irls.spark.Fixtures;
import irls.spark.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a stage holds besides its parameters is not lost. */
class SavedStagesTest {
  private static final SparkSession SPARK = Fixtures.spark();
  private static MatrixCompletionModel model;
  @TempDir Path folder;

  /** Each of the users 0 to 4 has rated the item with the same number, and item 5. */
  @BeforeAll
  static void fit() {
    model =
        new MatrixCompletion()
            .setRank(1)
            .fit(
                SPARK.sql(
                    "select id div 6 user, id % 6 item, 1 + id % 5 rating from range(30)"
                        + " where id % 6 in (id div 6, 5)"));
  }

  private static List<Long> itemsOfUserZero(MatrixCompletionModel asked) {
    return asked
        .recommendForAllUsers(6)
        .where("user = 0")
        .selectExpr("explode(recommendations.item)")
        .collectAsList()
        .stream()
        .map(row -> row.getLong(0))
        .toList();
  }

  @Test
  @Tag("long")
  void filtersHoldAfterLoadingAndInTheCommand() throws IOException {
    String path = folder.resolve("model").toString();
    model
        .onlyItems(SPARK.sql("select id item from range(4)"))
        .excluding(SPARK.sql("select 1 item"))
        .excluding(SPARK.sql("select 0 user, 2 item"))
        .save(path);
    MatrixCompletionModel.load(path).write().overwrite().save(path);
    Path lists = folder.resolve("lists");
    PrintWriter quiet = new PrintWriter(new StringWriter());

    int status = Main.run(quiet, quiet, "recommend", path, "--top", "6", "--output", "" + lists);

    assertThat(itemsOfUserZero(MatrixCompletionModel.load(path))).containsExactly(3L);
    assertThat(status).isZero();
    assertThat(SPARK.read().parquet(lists + "/recommendations").where("user = 0").collectAsList())
        .extracting(row -> row.<Long>getAs("item"))
        .containsExactly(3L);
  }

  @Test
  void aKnownUserWhoIsFoldedInHasStillSeenTheEarlierItems() {
    MatrixCompletionModel folded = model.foldIn(SPARK.sql("select 0 user, 2 item, 3 rating"));

    assertThat(itemsOfUserZero(folded)).containsExactlyInAnyOrder(1L, 3L, 4L);
  }

  @Test
  void listsShorterThanTheEvaluatorsAreRefused() {
    Dataset<Row> placed =
        model
            .copy(ParamMap.empty())
            .setPlaceCol("place")
            .setListLength(4)
            .transform(SPARK.sql("select 0 user, 2 item"));

    assertThatThrownBy(() -> new ListEvaluator().setK(5).evaluate(placed))
        .hasMessageContaining("k is 5, but the lists have 4 items");
    assertThat(new ListEvaluator().setK(4).setMetricName("recall").evaluate(placed)).isOne();
  }

  @Test
  void aSavedModelKeepsItsFoldersModeAndForeignFiles() throws IOException {
    var mode = PosixFilePermissions.fromString("rwx------");
    Files.setPosixFilePermissions(folder, mode);
    model.write().overwrite().save(folder.toString());
    Path foreign = Fixtures.write(folder.resolve("model/.git/HEAD"), "mine");

    assertThatThrownBy(() -> model.write().overwrite().save(folder.toString()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("'model/.git'");
    assertThat(foreign).hasContent("mine");
    assertThat(Files.getPosixFilePermissions(folder)).isEqualTo(mode);
  }

  @Test
  @Tag("long")
  void anEstimatorKeepsItsFeaturesAndItsInitialModel() throws IOException {
    Dataset<Row> users = SPARK.sql("select id user, array('a', 'b') `tags, all` from range(5)");
    Dataset<Row> items = SPARK.sql("select id item, id / 2 size from range(6)");
    MatrixCompletion completion =
        new MatrixCompletion().setUserFeatures(users).setItemFeatures(items).setInitialModel(model);
    new CrossValidator()
        .setEstimator(new Pipeline().setStages(new PipelineStage[] {completion}))
        .setEvaluator(new ListEvaluator())
        .setEstimatorParamMaps(new ParamGridBuilder().build())
        .save(folder + "/search");
    Pipeline pipeline = (Pipeline) CrossValidator.load(folder + "/search").getEstimator();
    ((MatrixCompletion) pipeline.getStages()[0]).save(folder + "/own");
    MatrixCompletion.load(folder + "/own").write().overwrite().save(folder + "/own");

    MatrixCompletion loaded = MatrixCompletion.load(folder + "/own");

    assertThat(loaded.getUserFeatures().toDF().collectAsList())
        .containsExactlyInAnyOrderElementsOf(users.collectAsList());
    assertThat(loaded.getItemFeatures().toDF().collectAsList())
        .containsExactlyInAnyOrderElementsOf(items.collectAsList());
    assertThat(loaded.getInitialModel().itemFactors().collectAsList())
        .containsExactlyInAnyOrderElementsOf(model.itemFactors().collectAsList());
  }
}
