package irls.spark.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Where a success curve passes 50%, by interpolation in its best monotone fit. */
final class HalfPoint {
  private HalfPoint() {}

  /**
   * Takes each cell's success rate, and returns the half point of the curve that the cell lies on,
   * or null.
   */
  static List<Double> ofCells(Grid grid, List<Double> rates) {
    List<Cell> cells = grid.study().cells();
    Map<List<Object>, SortedMap<Double, Double>> curves = new HashMap<>();
    grid.axis()
        .ifPresent(
            axis ->
                IntStream.range(0, cells.size())
                    .forEach(
                        at ->
                            curves
                                .computeIfAbsent(
                                    curveOf(cells.get(at), grid), key -> new TreeMap<>())
                                .put(
                                    ((Number) axis.value().apply(cells.get(at))).doubleValue(),
                                    rates.get(at))));
    Map<List<Object>, Double> halves = new HashMap<>();
    curves.forEach((curve, points) -> of(points).ifPresent(half -> halves.put(curve, half)));
    return cells.stream().map(cell -> halves.get(curveOf(cell, grid))).toList();
  }

  /** Returns a cell's settings, but for the one that its curve runs along. */
  private static List<Object> curveOf(Cell cell, Grid grid) {
    Optional<String> axis = grid.axis().map(Grid.Column::name);
    return grid.columns().stream()
        .filter(column -> !axis.equals(Optional.of(column.name())))
        .map(column -> column.value().apply(cell))
        .toList();
  }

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
