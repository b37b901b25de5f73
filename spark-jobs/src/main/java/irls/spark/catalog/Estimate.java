package irls.spark.catalog;

import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import java.util.Map;

/**
 * Any solver's answer.
 *
 * @param factored whether the factors are the method's own, and not just a way to hold the matrix
 * @param chosen the settings that the solver chose itself
 */
public record Estimate(LowRankMatrix matrix, boolean factored, Map<String, Double> chosen) {

  static Estimate ofFactors(LowRankMatrix factors) {
    return new Estimate(factors, true, Map.of());
  }

  static Estimate ofVector(double[] vector) {
    return ofDense(Matrix.ofColumn(vector));
  }

  static Estimate ofDense(Matrix dense) {
    return ofProduct(LowRankMatrix.of(dense));
  }

  static Estimate ofProduct(LowRankMatrix matrix) {
    return new Estimate(matrix, false, Map.of());
  }
}
