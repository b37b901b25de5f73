package irls.spark.cli;

import static irls.spark.Fixtures.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.spark.completion.method.CompletionMethods;
import irls.spark.ml.MatrixCompletion;
import irls.spark.ml.MatrixCompletionModel;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One class and one line give a completion method everything that the others have. */
@Tag("long")
class NewMethodTest extends CommandTest {
  static {
    CompletionMethods.register(new RowMeansMethod());
  }

  @Test
  void theCommandsFitStorePredictRecommendAndFoldIn() {
    Outcome fit =
        irls(
                "complete",
                file(SMALL),
                "--method",
                "row-means",
                "--set",
                "padding=2",
                "--engine",
                "spark",
                "--partitions",
                2)
            .succeeded();
    Path newRow = file("9,1,6\n");

    assertThat(fit.summary().at("/settings/padding").asDouble()).isEqualTo(2);
    assertThat(
            irls("predict", fit.output(), file("1,3\n2,2\n9,3\n"), "--fold-in", newRow)
                .succeeded()
                .numbers("predictions", "prediction"))
        .containsExactly(8 / 4.0, 5 / 4.0, 6 / 3.0);
    assertThat(
            irls("recommend", fit.output(), "--top", 1)
                .succeeded()
                .table("recommendations")
                .collectAsList()
                .stream()
                .map(Row::toString))
        .containsExactlyInAnyOrder("[1,3,1,2.0]", "[2,2,1,1.25]", "[3,1,1,1.75]");
    assertThat(irls("complete", file(SMALL), "--method", "row-means", "--rank", 2).refusal())
        .contains("row-means does not use --rank");
  }

  @Test
  void theEstimatorFitsSavesAndLoads() throws IOException {
    String saved = folder.resolve("saved").toString();
    new MatrixCompletion()
        .setMethod("row-means")
        .setSettings("padding=1")
        .fit(
            spark.sql("select * from values (1, 1, 5), (1, 2, 4), (2, 3, 1) t(user, item, rating)"))
        .save(saved);

    MatrixCompletionModel model =
        MatrixCompletionModel.load(saved).foldIn(spark.sql("select 7 user, 1 item, 8 rating"));

    assertThat(
            model
                .transform(spark.sql("select explode(array(1, 7)) user, 3 item"))
                .collectAsList()
                .stream()
                .map(Row::toString))
        .containsExactlyInAnyOrder("[1,3,3.0]", "[7,3,4.0]");
  }

  @Test
  void aStudyHasItAndItsSetting() {
    String study =
        "{trials: 1, problem: {kind: completion, rows: 6, columns: 6, rank: 1, oversampling: 2}, solvers: [{method: row-means, padding: 1e30}]}";

    Outcome outcome = irls("sweep", file(study)).succeeded();

    assertThat(outcome.numbers("trials", "padding")).containsExactly(1e30);
    assertThat(outcome.numbers("trials", "relative_error")[0]).isCloseTo(1, within(1e-12));
  }
}
