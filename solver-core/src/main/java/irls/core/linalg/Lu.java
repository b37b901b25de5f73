package irls.core.linalg;

import java.util.Optional;
import java.util.stream.IntStream;
import org.netlib.util.intW;

/** Inverts general square matrices by LU decomposition. */
public final class Lu {
  /** With columns of norm 1, a smaller pivot counts as 0. */
  private static final double MIN_PIVOT = 1e-11;

  private Lu() {}

  /**
   * Returns the inverse; empty if the matrix is numerically singular once its columns are
   * normalised.
   */
  public static Optional<Matrix> inverse(Matrix square) {
    double[] scales = Vectors.map(square.columnNorms(), norm -> norm > 0 ? 1 / norm : 1);
    int n = scales.length;
    // LAPACK reads our rows as columns.
    double[] factors = square.scaleColumns(scales).transpose().data();
    int[] pivots = new int[n];
    Backend.FACTORIZATIONS.dgetrf(n, n, factors, n, pivots, new intW(0));
    if (!IntStream.range(0, n).allMatch(i -> Math.abs(factors[i * n + i]) >= MIN_PIVOT)) {
      return Optional.empty();
    }
    Backend.FACTORIZATIONS.dgetri(n, factors, n, pivots, new double[n], n, new intW(0));
    return Optional.of(Matrix.wrap(n, n, factors).transpose().scaleRows(scales));
  }
}
