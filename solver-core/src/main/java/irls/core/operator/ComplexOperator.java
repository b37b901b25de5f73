package irls.core.operator;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;
import java.io.Serializable;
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

  /** Returns the operator from real matrices to the real and then the imaginary parts. */
  public MeasurementOperator onRealMatrices() {
    return new Stacked(real, imaginary);
  }

  private record Stacked(MeasurementOperator top, MeasurementOperator bottom)
      implements MeasurementOperator {
    @Override
    public int rows() {
      return top.rows();
    }

    @Override
    public int columns() {
      return top.columns();
    }

    @Override
    public int size() {
      return 2 * top.size();
    }

    @Override
    public double[] apply(Matrix x) {
      return Vectors.join(top.apply(x), bottom.apply(x));
    }

    @Override
    public Matrix adjoint(double[] z) {
      return top.adjoint(Arrays.copyOf(z, top.size()))
          .plus(bottom.adjoint(Arrays.copyOfRange(z, top.size(), z.length)));
    }

    @Override
    public double[] columnNorms() {
      return Matrix.ofColumn(top.columnNorms())
          .beside(Matrix.ofColumn(bottom.columnNorms()))
          .rowNorms();
    }
  }

  private record Zero(int rows, int columns, int size)
      implements MeasurementOperator, Serializable {
    @Override
    public double[] apply(Matrix x) {
      return new double[size];
    }

    @Override
    public Matrix adjoint(double[] z) {
      return Matrix.zeros(rows, columns);
    }

    @Override
    public double[] columnNorms() {
      return new double[rows * columns];
    }
  }
}
