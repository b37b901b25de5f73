package irls.core.linalg;

/** A matrix A that need only be multiplied, not formed. */
public interface LinearMap {

  /** Returns A B. */
  Matrix times(Matrix other);

  /** Returns A' B. */
  Matrix transposeTimes(Matrix other);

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
