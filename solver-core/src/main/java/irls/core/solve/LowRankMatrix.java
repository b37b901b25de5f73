package irls.core.solve;

import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;

/** The matrix left right', kept as its two factors. */
public record LowRankMatrix(Matrix left, Matrix right) {

  public LowRankMatrix {
    Require.that(
        left.columns() == right.columns(),
        "the factors have %d and %d columns",
        left.columns(),
        right.columns());
  }

  public int rows() {
    return left.rows();
  }

  public int columns() {
    return right.rows();
  }

  /** Returns the width of the factors, which bounds the rank. */
  public int rank() {
    return left.columns();
  }

  public double get(int row, int column) {
    double sum = 0;
    for (int a = 0; a < rank(); a++) {
      sum += left.get(row, a) * right.get(column, a);
    }
    return sum;
  }

  public LowRankMatrix transpose() {
    return new LowRankMatrix(right, left);
  }

  public Matrix toDense() {
    return left.timesTranspose(right);
  }

  /** Returns the Frobenius norm. */
  public double norm() {
    return Qr.of(left).r().timesTranspose(right).norm();
  }

  /** Returns the Frobenius distance, accurate to rounding, without forming either matrix. */
  public double distanceTo(LowRankMatrix other) {
    return new LowRankMatrix(left.beside(other.left.times(-1)), right.beside(other.right)).norm();
  }
}
