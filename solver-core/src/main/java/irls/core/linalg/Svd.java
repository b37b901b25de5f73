package irls.core.linalg;

import java.util.Arrays;
import org.netlib.util.intW;

/** The thin singular value decomposition A = U diag(values) V', largest value first. */
public record Svd(Matrix u, double[] values, Matrix v) {

  public static Svd of(Matrix matrix) {
    if (matrix.rows() < matrix.columns()) {
      Svd flipped = of(matrix.transpose());
      return new Svd(flipped.v, flipped.values, flipped.u);
    }
    if (matrix.rows() > matrix.columns()) {
      // netlib 3.2 rejects the arrays of a thin SVD, so LAPACK gets a square.
      Qr qr = Qr.of(matrix);
      Svd square = of(qr.r());
      return new Svd(qr.q().times(square.u), square.values, square.v);
    }
    if (!Double.isFinite(matrix.norm())) {
      throw new ArithmeticException("a matrix to decompose is not finite");
    }
    return ofSquare(matrix);
  }

  /** LAPACK reads our rows as columns, so it decomposes A' = V S U'. */
  private static Svd ofSquare(Matrix matrix) {
    int n = matrix.rows();
    Matrix u = Matrix.zeros(n, n);
    Matrix vTransposed = Matrix.zeros(n, n);
    double[] values = new double[n];
    double[] work = Matrix.zeros(n, 4 * n + 71).data();
    intW info = new intW(0);
    if (n > 0) {
      Backend.FACTORIZATIONS.dgesdd(
          "A",
          n,
          n,
          matrix.data().clone(),
          n,
          values,
          vTransposed.data(),
          n,
          u.data(),
          n,
          work,
          work.length,
          new int[8 * n],
          info);
    }
    if (info.val != 0) {
      throw new ArithmeticException("a singular value decomposition did not converge");
    }
    return new Svd(u, values, vTransposed.transpose());
  }

  /**
   * Approximates the leading triplets of a map by subspace iteration, as many as {@code start} has
   * columns. The start approximates the right singular vectors.
   */
  public static Svd leading(LinearMap map, Matrix start, int iterations) {
    Matrix u = Qr.of(map.times(start)).q();
    for (int i = 1; i < iterations; i++) {
      u = Qr.of(map.times(Qr.of(map.transposeTimes(u)).q())).q();
    }
    Svd projected = of(map.transposeTimes(u));
    return new Svd(u.times(projected.v), projected.values, projected.u);
  }

  /** Returns the leading {@code rank} triplets. */
  public Svd truncate(int rank) {
    return new Svd(u.columnRange(0, rank), Arrays.copyOf(values, rank), v.columnRange(0, rank));
  }
}
