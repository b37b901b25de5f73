package irls.core.linalg;

import org.netlib.util.intW;

/**
 * BLAS and LAPACK on a caller's own arrays, for steps that run for every row or column. A square
 * array holds a symmetric or triangular matrix in its upper triangle by rows. Internal.
 */
public final class Triangles {
  private Triangles() {}

  /** Adds x x' to {@code sum} for each of {@code count} rows x of length n. */
  public static void addOuterProducts(double[] rows, int count, int n, double[] sum) {
    Backend.DENSE.dsyrk("L", "N", n, count, 1, rows, n, 1, sum, n);
  }

  /** Copies the upper triangle into the lower. */
  public static void mirror(double[] square, int n) {
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < a; b++) {
        square[a * n + b] = square[b * n + a];
      }
    }
  }

  /**
   * Replaces b by the solution of A x = b, and A by its whole inverse. Returns log det A, or NaN if
   * A is not positive definite.
   */
  public static double solveAndInvert(double[] square, int n, double[] b) {
    intW info = new intW(0);
    Backend.FACTORIZATIONS.dpotrf("L", n, square, n, info);
    if (info.val != 0) {
      return Double.NaN;
    }
    double logDeterminant = 2 * Vectors.logProduct(square, n, n + 1);
    Backend.FACTORIZATIONS.dpotrs("L", n, 1, square, n, b, n, info);
    Backend.FACTORIZATIONS.dpotri("L", n, square, n, info);
    mirror(square, n);
    return logDeterminant;
  }
}
