package irls.core.operator;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;
import java.util.Arrays;

/**
 * The complex-linear operator real + i imaginary. Its m measurements are held as 2 m numbers: the
 * real parts, and then the imaginary parts.
 */
public record ComplexOperator(MeasurementOperator real, MeasurementOperator imaginary) {

  public ComplexOperator {
    Require.that(
        real.rows() == imaginary.rows()
            && real.columns() == imaginary.columns()
            && real.size() == imaginary.size(),
        "the real and the imaginary part of an operator differ in shape");
  }

  /** Returns a real operator, such as {@link EntrySampling}, acting on complex matrices. */
  public static ComplexOperator of(MeasurementOperator real) {
    return new ComplexOperator(real, new Zero(real.rows(), real.columns(), real.size()));
  }

  public double[] apply(ComplexMatrix x) {
    return Vectors.join(
        Vectors.plus(real.apply(x.real()), -1, imaginary.apply(x.imaginary())),
        Vectors.plus(real.apply(x.imaginary()), 1, imaginary.apply(x.real())));
  }

  public ComplexMatrix adjoint(double[] z) {
    double[] re = Arrays.copyOf(z, real.size());
    double[] im = Arrays.copyOfRange(z, real.size(), z.length);
    return new ComplexMatrix(
        real.adjoint(re).plus(imaginary.adjoint(im)),
        real.adjoint(im).minus(imaginary.adjoint(re)));
  }

  private record Zero(int rows, int columns, int size) implements MeasurementOperator {
    @Override
    public double[] apply(Matrix x) {
      return new double[size];
    }

    @Override
    public Matrix adjoint(double[] z) {
      return Matrix.zeros(rows, columns);
    }
  }
}
