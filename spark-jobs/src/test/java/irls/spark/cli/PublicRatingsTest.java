package irls.spark.cli;

import static irls.spark.Fixtures.publicData;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicRatingsTest extends CommandTest {

  @ParameterizedTest
  @CsvSource({"movielens-small,0.833", "movietweetings,1.50", "jester,3.945"})
  void defaultsBeatTunedAlsAndKnowTheirUncertainty(String name, double target) {
    JsonNode summary =
        irls(
                "complete",
                publicData(name + "/train.csv.gz"),
                "--test",
                publicData(name + "/test.csv.gz"),
                "--engine",
                "spark")
            .succeeded()
            .summary();

    assertThat(summary.get("test_rmse").doubleValue()).isBetween(0.9 * target, target);
    assertThat(summary.get("test_coverage_90").doubleValue()).isBetween(0.85, 0.95);
  }
}
