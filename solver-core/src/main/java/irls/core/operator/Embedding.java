package irls.core.operator;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;

/**
 * A complex operator on real matrices of twice the size. Such a matrix is E(X) + E(N) J, where E
 * {@linkplain ComplexMatrix#embed embeds} and J = diag(I, -I). The operator measures X and then N,
 * which should be zero: a real solver is thus held to embedded matrices.
 */
public record Embedding(ComplexOperator complex) implements MeasurementOperator {

  /**
   * Returns the complex problem that some {@link ComplexMeasurements#embed embedded} values pose.
   */
  public ComplexMeasurements problem(double[] values) {
    return new ComplexMeasurements(complex, Arrays.copyOf(values, values.length / 2));
  }

  /** Returns the measurements of X alone, for a solver that stays embedded by itself. */
  public MeasurementOperator firstHalf() {
    return new Half(complex);
  }

  @Override
  public int rows() {
    return firstHalf().rows();
  }

  @Override
  public int columns() {
    return firstHalf().columns();
  }

  @Override
  public int size() {
    return 2 * firstHalf().size();
  }

  @Override
  public double[] apply(Matrix x) {
    return Vectors.join(firstHalf().apply(x), firstHalf().apply(flip(x)));
  }

  @Override
  public Matrix adjoint(double[] z) {
    Matrix ofX = firstHalf().adjoint(Arrays.copyOf(z, z.length / 2));
    return ofX.plus(flip(firstHalf().adjoint(Arrays.copyOfRange(z, z.length / 2, z.length))));
  }

  private static Matrix flip(Matrix x) {
    return Matrix.of(
        x.rows(), x.columns(), (i, j) -> j < x.columns() / 2 ? x.get(i, j) : -x.get(i, j));
  }

  private record Half(ComplexOperator complex) implements MeasurementOperator {
    @Override
    public int rows() {
      return 2 * complex.real().rows();
    }

    @Override
    public int columns() {
      return 2 * complex.real().columns();
    }

    @Override
    public int size() {
      return 2 * complex.real().size();
    }

    @Override
    public double[] apply(Matrix x) {
      return complex.apply(ComplexMatrix.nearest(x));
    }

    @Override
    public Matrix adjoint(double[] z) {
      return complex.adjoint(z).embed().times(0.5);
    }
  }
}
