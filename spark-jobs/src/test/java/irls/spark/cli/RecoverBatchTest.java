package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.spark.Fixtures;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.result.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Problem k has the one non-zero entry k, at the row 3 k. */
class RecoverBatchTest extends CommandTest {
  private static final Matrix OPERATOR = Draws.of(1, 0).gaussian(12, 30);

  private static double measurement(int problem, int l) {
    return problem * OPERATOR.get(l, 3 * problem - 1);
  }

  private Outcome recover(Object measurements, Object... more) {
    MatrixFiles.write(Folder.at(folder.toString(), new Configuration()), "A", OPERATOR);
    return irls(
        ArrayUtils.addAll(
            new Object[] {
              "recover",
              "--operator",
              folder.resolve("A.mtx"),
              "--shape",
              "30x1",
              "--measurements",
              measurements
            },
            more));
  }

  private static void assertPlanted(Outcome outcome, int problems) {
    List<Row> entries = outcome.succeeded().table("estimates").collectAsList();
    assertThat(entries)
        .hasSize(problems)
        .allSatisfy(
            entry -> {
              int problem = ((Number) entry.get(0)).intValue();
              assertThat(List.of(entry.getInt(1), entry.getInt(2))).containsExactly(3 * problem, 1);
              assertThat(entry.getDouble(3)).isCloseTo(problem, within(1e-7));
            });
  }

  @Test
  void groupsLackDifferentMeasurementsAndABadOneFailsAlone() throws IOException {
    StringBuilder table = new StringBuilder("sensor,value,measurement\n9,1.5,13\n8,,1\n");
    for (int at = 47; at >= 0; at--) {
      table.append(
          at / 4 == at % 4
              ? ""
              : (at % 4 + 1) + "," + measurement(at % 4 + 1, at / 4) + "," + (at / 4 + 1) + "\n");
    }
    Outcome outcome = recover(file(table.toString()), "--by", "sensor");

    assertPlanted(outcome, 4);
    assertThat(outcome.table("problems").columns())
        .containsExactly(
            "problem", "stop_reason", "verdict", "residual", "held_out_error", "sparsity", "error");
    assertThat(outcome.<String>column("problems", "error"))
        .containsExactlyInAnyOrder(
            null,
            null,
            null,
            null,
            "there are no measurements with a value",
            "the measurement must be a whole number from 1 to 12, not 13");
    assertThat(outcome.err()).contains("6 of 6 problems", "warning: 2 problems were not recovered");
    assertThat(Files.readString(outcome.output().resolve("report.html")))
        .contains("4 of 6 problems were recovered", "The worst problems", "not 13");
    assertThat(recover(file(table.toString().replace("9,1.5,13\n", ""))).refusal())
        .contains("given twice", "--by");
  }

  @Test
  void eachColumnOfAMatrixOrATableIsAProblem() {
    Matrix y = Matrix.of(12, 3, (l, k) -> l == k ? Double.NaN : measurement(k + 1, l));
    MatrixFiles.write(Folder.at(folder.toString(), new Configuration()), "Y", y);
    assertPlanted(recover(folder.resolve("Y.mtx"), "--method", "omp", "--set", "sparsity=1"), 3);

    String table =
        IntStream.range(0, 12)
            .mapToObj(l -> measurement(1, l) + "," + measurement(2, l) + "\n")
            .collect(Collectors.joining());
    assertPlanted(recover(file(table)), 2);
  }

  @Test
  void aBatchOfWhichNothingCanBeSolvedIsRefused() {
    assertThat(
            recover(
                    file("g,measurement,value\na,1,2\na,2,3\n"),
                    "--by",
                    "g",
                    "--method",
                    "variational")
                .refusal())
        .contains("no problem could be solved; for problem a, variational needs entries");
  }

  @Test
  @Tag("long")
  void onSparkItLeavesNothingBroadcast() throws InterruptedException {
    String table =
        IntStream.range(0, 12)
            .mapToObj(l -> measurement(1, l) + "," + measurement(2, l) + "\n")
            .collect(Collectors.joining());

    assertPlanted(recover(file(table), "--master", "local[2]"), 2);
    Fixtures.assertNoBroadcastRemains();
  }
}
