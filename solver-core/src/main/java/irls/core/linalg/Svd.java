package irls.core.linalg;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseVector;
import breeze.linalg.svd;
import java.util.Arrays;

/** The thin singular value decomposition A = U diag(values) V', largest value first. */
public record Svd(Matrix u, double[] values, Matrix v) {

  public static Svd of(Matrix matrix) {
    if (matrix.rows() < matrix.columns()) {
      Svd flipped = of(matrix.transpose());
      return new Svd(flipped.v, flipped.values, flipped.u);
    }
    if (matrix.rows() > matrix.columns()) {
      // netlib 3.2 rejects the arrays that Breeze passes for a thin SVD, so Breeze gets a square.
      Qr qr = Qr.of(matrix);
      Svd square = of(qr.r());
      return new Svd(qr.q().times(square.u), square.values, square.v);
    }
    if (!Double.isFinite(matrix.norm())) {
      throw new ArithmeticException("a matrix to decompose is not finite");
    }
    DenseMatrix<Object> input = matrix.toBreeze();
    svd.SVD<DenseMatrix<Object>, DenseVector<Object>> parts = svd.Svd_DM_Impl$.MODULE$.apply(input);
    return new Svd(
        Matrix.fromBreeze(parts.U()),
        (double[]) parts.S().data(),
        Matrix.fromBreeze(parts.Vt()).transpose());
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
