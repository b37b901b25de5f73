package irls.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PanelTest {
  /** Few entries take the scalar kernels, and the longest row has more than a panel keeps. */
  @ParameterizedTest
  @CsvSource({
    "1, 300",
    "34, 300",
    "1, 30000",
    "25, 30000",
    "41, 30000",
    "49, 30000",
    "73, 30000",
    "24, 66000"
  })
  void itsSumsAreThoseOfTheDefinition(int width, int length) {
    Draws draws = Draws.of(width, length);
    FloatTable table = FloatTable.of(draws.gaussian(50, width));
    int[] columns = draws.uniform().ints(length + 7L, 0, 50).toArray();
    Pattern pattern = new Pattern(new int[] {0, length, length + 7}, columns);
    Panel panel = new Panel(pattern, FloatTable.Rows.of(List.of(table)));
    float[] w = FloatTable.of(Matrix.of(1, length, (i, e) -> 1 + e % 3)).data();
    float[] t = FloatTable.of(draws.gaussian(1, length)).data();
    float[] u = FloatTable.of(draws.gaussian(1, panel.width())).data();
    float[] found = new float[panel.width()];

    for (int row = 0; row < 2; row++) {
      double[] sums = new double[width];
      double residuals = 0;
      double squares = 0;
      for (int e = 0; e < pattern.length(row); e++) {
        int partner = columns[pattern.start(row) + e];
        double fitted =
            IntStream.range(0, width).mapToDouble(a -> table.get(partner, a) * u[a]).sum();
        squares += w[e] * fitted * fitted;
        residuals += w[e] * (t[e] - fitted) * (t[e] - fitted);
        for (int a = 0; a < width; a++) {
          sums[a] += w[e] * (t[e] - fitted) * table.get(partner, a);
        }
      }
      panel.load(row);

      assertThat(panel.residuals(w, t, u, found)).isCloseTo(residuals, withinPercentage(1e-3));
      assertThat(panel.squares(w, u)).isCloseTo(squares, withinPercentage(1e-3));
      assertThat(IntStream.range(0, width).mapToDouble(a -> found[a]).toArray())
          .containsExactly(sums, within(1e-4 * Vectors.rootMeanSquare(sums) + 1e-4));
    }
  }
}
