package irls.core.completion.harmonic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmoothingTest {
  @ParameterizedTest
  @CsvSource({"0.9, false", "0.999, true"})
  void restingIsAStallOnlyIfTheMisfitRestsToo(double fall, boolean stalled) {
    Smoothing smoothing = new Smoothing(10);
    for (int iteration = 0; iteration < 30; iteration++) {
      smoothing.follow(6, Math.pow(fall, iteration));
    }
    assertThat(smoothing.stalled()).isEqualTo(stalled);
  }
}
