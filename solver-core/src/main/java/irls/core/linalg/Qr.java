package irls.core.linalg;

import org.netlib.util.intW;

/** The thin Householder decomposition A = Q R: Q has min(rows, columns) orthonormal columns. */
public record Qr(Matrix q, Matrix r) {

  public static Qr of(Matrix matrix) {
    int m = matrix.rows();
    int n = matrix.columns();
    int k = Math.min(m, n);
    if (k == 0) {
      return new Qr(Matrix.zeros(m, 0), Matrix.zeros(0, n));
    }
    Matrix byColumn = matrix.transpose();
    double[] reflectors = new double[k];
    Matrix r = reflect(byColumn, reflectors);
    double[] work = new double[64 * n];
    Backend.FACTORIZATIONS.dorgqr(
        m, k, k, byColumn.data(), m, reflectors, work, work.length, new intW(0));
    return new Qr((k == n ? byColumn : byColumn.rowRange(0, k)).transpose(), r);
  }

  /** Returns R alone, of a matrix that has rows and columns. */
  public static Matrix triangle(Matrix matrix) {
    return reflect(matrix.transpose(), new double[Math.min(matrix.rows(), matrix.columns())]);
  }

  private static Matrix reflect(Matrix byColumn, double[] reflectors) {
    int m = byColumn.columns();
    int n = byColumn.rows();
    double[] work = new double[64 * n];
    Backend.FACTORIZATIONS.dgeqrf(
        m, n, byColumn.data(), m, reflectors, work, work.length, new intW(0));
    return Matrix.of(reflectors.length, n, (i, j) -> i <= j ? byColumn.get(j, i) : 0);
  }
}
