package irls.core.completion;

import irls.core.solve.LowRankMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the entries that a robust fit has left out: those whose misfit is above five robust
 * standard deviations, and above a millionth of the typical fitted value.
 */
public final class Outliers {
  private static final double DEVIATIONS = 5;
  private static final double ROUNDING = 1e-6;

  private Outliers() {}

  /** Returns the positions, among {@code entries}, of the outliers. */
  public static int[] of(Entries entries, LowRankMatrix estimate) {
    double[] misfit = new double[entries.size()];
    Arrays.setAll(misfit, e -> entries.value(e) - estimate.get(entries.row(e), entries.column(e)));
    double typical = estimate.norm() / Math.sqrt((double) estimate.rows() * estimate.columns());
    double threshold = threshold(Magnitudes.of(misfit, unit(typical)), typical);
    return IntStream.range(0, misfit.length).filter(e -> Math.abs(misfit[e]) > threshold).toArray();
  }

  /** Returns the unit in which to count misfits, given the typical fitted value. */
  static double unit(double typical) {
    return typical > 0 ? typical : 1;
  }

  static double threshold(Magnitudes misfit, double typical) {
    return unit(typical) * Math.max(DEVIATIONS * misfit.robustDeviation(), ROUNDING);
  }
}
