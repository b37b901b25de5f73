package irls.spark.catalog;

import irls.core.linalg.Matrix;
import irls.core.operator.ComplexMatrix;
import irls.core.solve.LowRankMatrix;
import irls.core.structured.Recovery;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Any solver's answer. A complex one is {@linkplain ComplexMatrix#embed embedded}.
 *
 * @param factored whether the factors are the method's own, and not just a way to hold the matrix
 * @param chosen the settings that the solver chose itself
 * @param orderNames what the settings call the orders of the findings
 */
public record Estimate(
    LowRankMatrix matrix,
    boolean factored,
    Map<String, Double> chosen,
    List<String> orderNames,
    Recovery.Findings findings) {

  Estimate(LowRankMatrix matrix, boolean factored, Map<String, Double> chosen) {
    this(matrix, factored, chosen, List.of(), Recovery.Findings.NONE);
  }

  static Estimate ofFactors(LowRankMatrix factors) {
    return new Estimate(factors, true, Map.of());
  }

  static Estimate ofVector(double[] vector) {
    return ofDense(Matrix.ofColumn(vector));
  }

  static Estimate ofComplex(ComplexMatrix matrix) {
    return ofDense(matrix.embed());
  }

  static Estimate ofDense(Matrix dense) {
    return ofProduct(LowRankMatrix.of(dense));
  }

  static Estimate ofProduct(LowRankMatrix matrix) {
    return new Estimate(matrix, false, Map.of());
  }

  Estimate with(List<String> names, Recovery.Findings found) {
    return new Estimate(matrix, factored, chosen, names.subList(0, found.orders().size()), found);
  }

  /** Returns the orders that the solver found, by the names of their settings. */
  public Map<String, Integer> orders() {
    Map<String, Integer> orders = new LinkedHashMap<>();
    orderNames.forEach(name -> orders.put(name, findings.orders().get(orders.size())));
    return orders;
  }
}
