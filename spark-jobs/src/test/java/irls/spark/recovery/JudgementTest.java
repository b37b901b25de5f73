package irls.spark.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Draws;
import irls.core.solve.Validity;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JudgementTest {
  private static Judgement approximate(double residual, double heldOutError) {
    return new Judgement(new Validity(Validity.Kind.APPROXIMATE, residual, heldOutError), 0);
  }

  @Test
  void theNoiseIsOnlyBoundedWhereTheEstimateInterpolates() {
    assertThat(approximate(0.01, 0.04).sentence()).contains("within 4%. About 2% is noise");
    assertThat(approximate(1e-5, 0.04).sentence()).contains("within 4%. Up to that much is noise");
  }

  @Test
  void aRobustFitIsSuggestedForOutliersButNotForAHeavyTail() {
    // The quantiles of a Pareto distribution with the index 3, whose largest is 17 times the
    // median.
    double[] heavy =
        IntStream.rangeClosed(1, 10_000).mapToDouble(i -> Math.cbrt(1e4 / i)).toArray();
    assertThat(approximate(0.01, 0.04).given(heavy).sentence()).doesNotContain("--robust");

    double[] spiked = Draws.of(1, 0).gaussian(1, 200).data();
    spiked[7] = 15;
    assertThat(approximate(0.01, 0.04).given(spiked).sentence()).contains("--robust");
  }
}
