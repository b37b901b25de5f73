package irls.core.operator;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;
import java.util.List;

/** The matrix real + i imaginary. */
public record ComplexMatrix(Matrix real, Matrix imaginary) {

  public ComplexMatrix {
    Require.that(
        real.rows() == imaginary.rows() && real.columns() == imaginary.columns(),
        "the real part is %s and the imaginary part %s",
        real,
        imaginary);
  }

  /** Returns the complex matrix that {@link #interleaved} made. */
  public static ComplexMatrix ofInterleaved(Matrix parts) {
    return new ComplexMatrix(
        Matrix.of(parts.rows(), parts.columns() / 2, (i, j) -> parts.get(i, 2 * j)),
        Matrix.of(parts.rows(), parts.columns() / 2, (i, j) -> parts.get(i, 2 * j + 1)));
  }

  /** Returns the real matrix in which each entry's real part is followed by its imaginary part. */
  public Matrix interleaved() {
    return Matrix.wrap(
        real.rows(),
        2 * real.columns(),
        Interleaving.interleave(Vectors.join(real.data(), imaginary.data())));
  }

  /** Returns the complex matrix whose {@link #embed embedding} is nearest to a real one. */
  public static ComplexMatrix nearest(Matrix embedded) {
    int rows = embedded.rows() / 2;
    int columns = embedded.columns() / 2;
    return new ComplexMatrix(
        Matrix.of(
            rows,
            columns,
            (i, j) -> (embedded.get(i, j) + embedded.get(rows + i, columns + j)) / 2),
        Matrix.of(
            rows,
            columns,
            (i, j) -> (embedded.get(rows + i, j) - embedded.get(i, columns + j)) / 2));
  }

  /**
   * Returns the real matrix [real, -imaginary; imaginary, real]. It respects sums, products and
   * conjugate transposes, and has each singular value twice.
   */
  public Matrix embed() {
    return Matrix.stack(List.of(real.beside(imaginary.times(-1)), imaginary.beside(real)));
  }
}
