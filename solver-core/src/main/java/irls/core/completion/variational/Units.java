package irls.core.completion.variational;

import irls.core.completion.Prior;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A change of the values' unit, as it acts on beliefs and priors.
 *
 * @param factors what each factor, and last the bias, is multiplied by
 */
record Units(double[] factors) implements Serializable {
  /** Returns the change in which the values are multiplied by {@code scale}. */
  static Units of(int rank, double scale) {
    double[] factors = new double[rank + 1];
    Arrays.fill(factors, Math.sqrt(scale));
    factors[rank] = scale;
    return new Units(factors);
  }

  Prior apply(Prior prior) {
    return new Prior(
        Vectors.times(factors, prior.intercept()),
        Vectors.times(factors, prior.slope()),
        prior.covariance().scaleRows(factors).scaleColumns(factors));
  }

  /** Converts packed beliefs, a row for each member. */
  Matrix apply(Matrix members) {
    return members.scaleColumns(Vectors.join(factors, Vectors.times(factors, factors)));
  }
}
