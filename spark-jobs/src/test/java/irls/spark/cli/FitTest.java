package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.spark.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitTest extends CommandTest {
  @Test
  void stackLossGivesThePublishedCoefficients() {
    Outcome outcome =
        irls(
                "fit",
                Fixtures.publicData("regression/stackloss.csv"),
                "--p",
                1,
                "--start",
                "a=0,b=0,c=0,d=0",
                "--model",
                "STACKLOSS ~ a + b*AIRFLOW + c*WATERTEMP + d*ACIDCONC")
            .succeeded();
    assertThat(outcome.numbers("parameters", "estimate"))
        .containsExactly(
            new double[] {-39.68985507, 0.83188406, 0.57391304, -0.06086957}, within(1e-7));
    assertThat(outcome.numbers("groups", "loss"))
        .containsExactly(new double[] {42.08115942}, within(1e-7));
  }

  @Test
  void groupsAreFittedApartAndFailApart() throws IOException {
    StringBuilder text = new StringBuilder("name;Time (s);y;note\n");
    for (int i = 1; i <= 20; i++) {
      text.append("007;%d;%s;a\n".formatted(i, i == 7 ? 900 : 2 * Math.log(i) + 1));
      text.append("<b>7;%d;%s;b\n".formatted(i, i == 3 ? "NA" : 3 * Math.log(i)));
    }
    text.append("short;1;1;c\nundefined;0;1;d\nundefined;1;1;d\n");
    Outcome outcome =
        irls(
                "fit",
                file(text.toString().replace('.', ',')),
                "--model",
                "y ~ a*log(`time (s)`) + b",
                "--start",
                "a=1,b=1",
                "--by",
                "name")
            .succeeded();
    assertThat(outcome.<String>column("groups", "input_name"))
        .containsExactly("007", "<b>7", "short", "undefined");
    assertThat(outcome.<String>column("groups", "error"))
        .containsExactly(
            null,
            null,
            "too few rows: 1 with all values, for 2 parameters",
            "the model is not finite at the start, where y = 1.0, time (s) = 0.0");
    assertThat(
            outcome.<Double>column("parameters", "estimate").subList(0, 4).stream()
                .mapToDouble(x -> x)
                .toArray())
        .containsExactly(new double[] {2, 1, 3, 0}, within(1e-9));
    assertThat(outcome.<Boolean>column("residuals", "outlier"))
        .isEqualTo(
            IntStream.range(0, 43)
                .mapToObj(i -> (i == 5 || i >= 40) ? null : (Boolean) (i == 12))
                .toList());
    assertThat(outcome.<String>column("residuals", "note")).startsWith("a", "b", "a");
    assertThat(outcome.err())
        .contains("1 rows lack a value", "2 groups could not be fitted")
        .doesNotContain("report");
    assertThat(Files.readString(outcome.output().resolve("report.html")))
        .contains("&lt;b&gt;7")
        .doesNotContain("<b>");
    assertThat(outcome.output().resolve("charts/fit-2.svg")).exists();
  }

  @Test
  void aTableWithoutHeaderTakesItsNamesFromAnOption() {
    Path data = file("2 1\n4 2\n6 3\n");
    assertThat(irls("fit", data, "--model", "y ~ b*x", "--start", "b=1").refusal())
        .contains("--columns");
    assertThat(
            irls(
                    "fit",
                    data,
                    "--model",
                    "y ~ b*x",
                    "--start",
                    "b=1",
                    "--columns",
                    "y,x",
                    "--format",
                    "csv")
                .succeeded()
                .out())
        .contains("b = 2.000000000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "y ~ b*z | b=1 | at character 7: 'z' is neither a parameter in --start nor a column",
        "y ~ b*x | b=1,c=2 | 'c' has a start but is not in the model",
        "y ~ b*x | b | --start must be like",
        "y ~ b*x | b=one | the start of b must be a number",
        "y ~ 1/(x-b) | b=2 | line 3: the model is not finite at the start",
        "log(y) ~ b*x | b=1 | line 4: the left side is not finite",
        "y ~ b*note | b=1 | line 2: 'a' is not a number"
      })
  void refusalsNameThePlace(String model, String start, String message) {
    Outcome outcome =
        irls("fit", file("x,y,note\n1,2,a\n2,4,b\n3,-1,c\n"), "--model", model, "--start", start);
    assertThat(outcome.refusal()).contains(message);
    assertThat(outcome.output()).doesNotExist();
  }
}
