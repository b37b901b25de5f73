package irls.spark.study;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Where a success curve passes 50%, by interpolation in its best monotone fit. */
final class HalfPoint {
  private HalfPoint() {}

  /** Takes success rates, from equally many trials, by position. Empty if 50% is not passed. */
  static OptionalDouble of(SortedMap<Double, Double> curve) {
    SimpleRegression trend = new SimpleRegression();
    curve.forEach(trend::addData);
    double sign = trend.getSlope() < 0 ? -1 : 1;
    List<Double> x = List.copyOf(curve.keySet());
    List<Double> y = rising(curve.values().stream().map(rate -> sign * (rate - 0.5)).toList());
    for (int i = 1; i < y.size(); i++) {
      if (y.get(i - 1) <= 0 && y.get(i) >= 0 && y.get(i) > y.get(i - 1)) {
        return OptionalDouble.of(
            x.get(i - 1) - y.get(i - 1) * (x.get(i) - x.get(i - 1)) / (y.get(i) - y.get(i - 1)));
      }
    }
    return OptionalDouble.empty();
  }

  /** Pools adjacent values that fall into their mean (isotonic regression). */
  private static List<Double> rising(List<Double> values) {
    List<Double> fit = new ArrayList<>(values);
    for (int end = 1; end < fit.size(); end++) {
      int start = end;
      double sum = fit.get(end);
      while (start > 0 && fit.get(start - 1) > sum / (end - start + 1)) {
        sum += fit.get(--start);
      }
      for (int i = start; i <= end; i++) {
        fit.set(i, sum / (end - start + 1));
      }
    }
    return fit;
  }
}
