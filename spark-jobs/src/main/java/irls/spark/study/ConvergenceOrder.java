package irls.spark.study;

import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The empirical q in error(n + 1) = C error(n)^q: the slope of one logarithm against the other. */
public final class ConvergenceOrder {
  /** Above this error a run is not yet in its final phase. */
  private static final double CEILING = 0.05;

  /** Near this error, or near the run's least, rounding decides the next one. */
  private static final double FLOOR = 1e-13;

  private static final double ABOVE_LEAST = 30;

  private ConvergenceOrder() {}

  /** Returns the order, if the errors fell far enough, in enough steps, to show one. */
  public static OptionalDouble of(List<Double> errors) {
    double least = errors.stream().mapToDouble(e -> e).min().orElse(1);
    int end = 0;
    while (end < errors.size() && errors.get(end) > Math.max(FLOOR, ABOVE_LEAST * least)) {
      end++;
    }
    SimpleRegression line = new SimpleRegression();
    for (int n = end - 1; n >= 1 && errors.get(n - 1) < CEILING; n--) {
      line.addData(Math.log(errors.get(n - 1)), Math.log(errors.get(n)));
    }
    return least < 1e-5 && line.getN() >= 2
        ? OptionalDouble.of(line.getSlope())
        : OptionalDouble.empty();
  }
}
