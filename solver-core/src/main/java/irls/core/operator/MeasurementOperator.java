package irls.core.operator;

import irls.core.linalg.LinearMap;
import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;

/**
 * A linear map (Phi) from real matrices to vectors. An implementation needs the first five methods;
 * it overrides the others where its structure makes them cheaper.
 */
public interface MeasurementOperator {
  /** The most numbers in an array that a solver forms from an operator: 2 GB. */
  long MAX_NUMBERS = 1L << 28;

  /** Returns the number of rows of the measured matrix. */
  int rows();

  int columns();

  /** Returns the number of measurements (m). */
  int size();

  double[] apply(Matrix x);

  /** Returns the matrix whose inner product with any X is z . apply(X). */
  Matrix adjoint(double[] z);

  default double[] apply(LowRankMatrix x) {
    return apply(x.toDense());
  }

  /** Returns the adjoint of z, to be multiplied. */
  default LinearMap adjointMap(double[] z) {
    return adjoint(z);
  }

  /** Returns a row for each measurement: its matrix, row by row. It must not be modified. */
  default Matrix toMatrix() {
    long length = (long) rows() * columns();
    Require.that(
        length * size() <= MAX_NUMBERS,
        "this method needs the operator as a matrix, and %d x %d is beyond the limit of 2^28 numbers",
        size(),
        length);
    Matrix matrix = Matrix.zeros(size(), (int) length);
    for (int l = 0; l < size(); l++) {
      double[] unit = new double[size()];
      unit[l] = 1;
      System.arraycopy(adjoint(unit).data(), 0, matrix.data(), l * (int) length, (int) length);
    }
    return matrix;
  }
}
