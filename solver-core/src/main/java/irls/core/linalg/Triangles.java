package irls.core.linalg;

import org.netlib.util.intW;

/**
 * BLAS and LAPACK on a caller's own arrays, for steps that run too often to allocate. A square
 * array holds a symmetric or triangular matrix in its upper triangle by rows. Internal.
 */
public final class Triangles {
  private Triangles() {}

  /** Adds x x' to {@code sum}, where x is the first n numbers of each of {@code count} rows. */
  public static void addOuterProducts(double[] rows, int count, int width, int n, double[] sum) {
    Backend.DENSE.dsyrk("L", "N", n, count, 1, rows, width, 1, sum, n);
  }

  /** Replaces A = R'R by the inverse of R, and returns whether A was positive definite. */
  public static boolean invertRoot(double[] square, int n) {
    intW info = new intW(0);
    Backend.FACTORIZATIONS.dpotrf("L", n, square, n, info);
    if (info.val != 0) {
      return false;
    }
    Backend.FACTORIZATIONS.dtrtri("L", "N", n, square, n, info);
    return true;
  }

  /** Replaces x by T T' x. */
  public static void timesGram(double[] triangle, int n, double[] x) {
    Backend.DENSE.dtrmv("L", "N", "N", n, triangle, n, x, 1);
    Backend.DENSE.dtrmv("L", "T", "N", n, triangle, n, x, 1);
  }

  /** Adds T T' to the lower triangle of {@code sum}. Below its diagonal T must hold zeros. */
  public static void addGram(double[] triangle, int n, double[] sum) {
    Backend.DENSE.dsyrk("U", "T", n, n, 1, triangle, n, 1, sum, n);
  }

  /** Returns log det T for a positive diagonal, with few calls of the logarithm. */
  public static double logDeterminant(double[] triangle, int n) {
    double sum = 0;
    double product = 1;
    for (int a = 0; a < n; a++) {
      product *= triangle[a * (n + 1)];
      if (product < 1e-100 || product > 1e100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }
}
