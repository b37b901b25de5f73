package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the commands write as CSV reads back the same. */
@Tag("long")
class RoundTripTest extends CommandTest {
  private static final List<String> ODD =
      List.of("@a", "-b", "=c", "'=c", "'d", " e", "e ", "\tf", "g\"h", "i\nj");

  @Test
  void idsThatASpreadsheetWouldRunAreFoundAgain() {
    Path ratings = folder.resolve("ratings");
    spark
        .createDataFrame(
            IntStream.range(0, 200)
                .mapToObj(
                    i -> RowFactory.create(ODD.get(i % 10), "+v" + i / 10, 1.0 + i % 10 * (i / 10)))
                .toList(),
            StructType.fromDDL("user string, item string, rating double"))
        .write()
        .parquet(ratings.toString());
    Outcome fit = irls("complete", ratings, "--holdout", 0.3, "--format", "csv").succeeded();

    Outcome again = irls("predict", fit.output(), fit.output().resolve("holdout.csv")).succeeded();

    assertThat(Set.copyOf(again.column("predictions", "user"))).isEqualTo(Set.copyOf(ODD));
    assertThat(again.summary().get("cold").asInt()).isZero();
    assertThat(fit.out()).containsPattern("\\d+ cells of holdout.csv .* apostrophe");
  }

  @Test
  void aReportShowsTheHeadingsAsTheyWere() {
    Outcome fit =
        irls(
                "fit",
                file("+5V,y\n1,2\n2,4.1\n3,5.9\n4,8\n"),
                "--model",
                "y ~ a*`+5V`",
                "--start",
                "a=1",
                "--format",
                "csv")
            .succeeded();

    assertThat(fit.err()).doesNotContain("could not be drawn");
    assertThat(fit.output().resolve("report.html"))
        .content()
        .contains("<img")
        .doesNotContain("'+5V", "&#39;+5V");
  }

  @Test
  void anInstantKeepsItsZone() {
    String zone = spark.conf().get("spark.sql.session.timeZone");
    spark.conf().set("spark.sql.session.timeZone", "America/New_York");
    try {
      Path table =
          parquet(
              "select timestamp_seconds(1730419200 + 3600 * id) ts, sin(id) a, if(id = 4, null, cos(id)) b from range(60)");

      Outcome outcome = irls("impute", table, "--format", "csv").succeeded();

      assertThat(
              Fixtures.read(outcome.output().resolve("filled.csv"))
                  .lines()
                  .skip(1)
                  .map(
                      line ->
                          OffsetDateTime.parse(line.split(",", -1)[0].replace(' ', 'T'))
                              .toEpochSecond()))
          .containsExactlyElementsOf(
              LongStream.range(0, 60).map(i -> 1730419200 + 3600 * i).boxed().toList());
    } finally {
      spark.conf().set("spark.sql.session.timeZone", zone);
    }
  }
}
