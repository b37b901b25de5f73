package irls.core.planted;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * Random matrices U diag(s) V' of one shape and rank. U, s and V are standard Gaussian, as in
 * Kümmerle and Sigl. With a condition number, U and V are orthonormal and s falls geometrically
 * from that number to 1.
 */
public record LowRankModel(int rows, int columns, int rank, OptionalDouble condition) {

  public LowRankModel {
    Require.atLeast("the number of rows", rows, 1);
    Require.atLeast("the number of columns", columns, 1);
    Require.between("the rank", rank, 1, Math.min(rows, columns));
    condition.ifPresent(value -> Require.between("the condition number", value, 1, 1e15));
  }

  public static LowRankModel of(int rows, int columns, int rank) {
    return new LowRankModel(rows, columns, rank, OptionalDouble.empty());
  }

  public LowRankModel withCondition(double condition) {
    return new LowRankModel(rows, columns, rank, OptionalDouble.of(condition));
  }

  /** Returns floor(oversampling * rank * (rows + columns - rank)). */
  public int measurements(double oversampling) {
    // Without the nudge, 1.1 * 700 could round to just below 770.
    double count = Math.floor(oversampling * rank * ((double) rows + columns - rank) + 1e-6);
    return (int) Require.between("the number of measurements", count, 1, 2e9);
  }

  public LowRankMatrix draw(Draws draws) {
    Matrix left = draws.gaussian(rows, rank);
    Matrix right = draws.gaussian(columns, rank);
    return condition.isEmpty()
        ? new LowRankMatrix(left.scaleColumns(spectrum(draws)), right)
        : new LowRankMatrix(Qr.of(left).q().scaleColumns(spectrum(draws)), Qr.of(right).q());
  }

  double[] spectrum(Draws draws) {
    double[] values = new double[rank];
    Arrays.setAll(
        values,
        a ->
            condition.isEmpty()
                ? draws.gaussian()
                : Math.pow(condition.getAsDouble(), 1 - a / Math.max(rank - 1.0, 1)));
    return values;
  }
}
