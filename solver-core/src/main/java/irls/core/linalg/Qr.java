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
    double[] work = new double[64 * n];
    intW info = new intW(0);
    Backend.FACTORIZATIONS.dgeqrf(m, n, byColumn.data(), m, reflectors, work, work.length, info);
    Matrix r = Matrix.of(k, n, (i, j) -> i <= j ? byColumn.get(j, i) : 0);
    Backend.FACTORIZATIONS.dorgqr(m, k, k, byColumn.data(), m, reflectors, work, work.length, info);
    return new Qr((k == n ? byColumn : byColumn.rowRange(0, k)).transpose(), r);
  }
}
