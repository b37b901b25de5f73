package irls.core.linalg;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A matrix A that need only be multiplied, not formed. */
public interface LinearMap {

  /** Returns A B. */
  Matrix times(Matrix other);

  /** Returns A' B. */
  Matrix transposeTimes(Matrix other);

  /** Returns A x. */
  default double[] times(double[] x) {
    return times(Matrix.wrap(x.length, 1, x)).data();
  }

  /** Returns A' x. */
  default double[] transposeTimes(double[] x) {
    return transposeTimes(Matrix.wrap(x.length, 1, x)).data();
  }

  /** Returns the map with these products A x and A' x. Each returns a new array. */
  static LinearMap of(UnaryOperator<double[]> product, UnaryOperator<double[]> transposed) {
    return new LinearMap() {
      @Override
      public double[] times(double[] x) {
        return product.apply(x);
      }

      @Override
      public double[] transposeTimes(double[] x) {
        return transposed.apply(x);
      }

      @Override
      public Matrix times(Matrix other) {
        return byColumns(product, other);
      }

      @Override
      public Matrix transposeTimes(Matrix other) {
        return byColumns(transposed, other);
      }
    };
  }

  private static Matrix byColumns(UnaryOperator<double[]> product, Matrix other) {
    return Matrix.of(
            IntStream.range(0, other.columns())
                .mapToObj(j -> product.apply(other.column(j)))
                .toArray(double[][]::new))
        .transpose();
  }

  /** Returns the map A + factor B. */
  static LinearMap sum(LinearMap a, double factor, LinearMap b) {
    return new LinearMap() {
      @Override
      public Matrix times(Matrix other) {
        return a.times(other).plus(factor, b.times(other));
      }

      @Override
      public Matrix transposeTimes(Matrix other) {
        return a.transposeTimes(other).plus(factor, b.transposeTimes(other));
      }
    };
  }
}
