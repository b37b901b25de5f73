package irls.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequireTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-3",
        "0.25",
        "0.0001",
        "1e-5",
        "10000001",
        "2000000000",
        "123456789012",
        "9e15",
        "2e23",
        "-1.5e-300",
        "1.0000000000000002"
      })
  void aNumberIsShownAsItWasWritten(String written) {
    assertThat(Require.plain(Double.parseDouble(written))).isEqualTo(written);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | 1e-12 | 1e12 | x must be from 1e-12 to 1e12, but is 0",
        "0 | 1 | Infinity | x must be at least 1, but is 0",
        "2 | -Infinity | 1 | x must be at most 1, but is 2",
        "Infinity | 0 | 1 | x must be from 0 to 1, but is infinite"
      })
  void aRangeNamesTheBoundsThatItHas(double value, double least, double most, String message) {
    assertThatThrownBy(() -> Require.between("x", value, least, most)).hasMessage(message);
  }
}
