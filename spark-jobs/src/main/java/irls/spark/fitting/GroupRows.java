package irls.spark.fitting;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Gathers the numbers of one group, in the input's order. Past the limit it only counts them. */
final class GroupRows {
  private final FitPlan plan;
  private final DoubleStream.Builder[] columns;
  private long rows;

  GroupRows(FitPlan plan, int width) {
    this.plan = plan;
    this.columns =
        Stream.generate(DoubleStream::builder).limit(width).toArray(DoubleStream.Builder[]::new);
  }

  void add(double[] numbers) {
    if (++rows <= plan.maxRows()) {
      for (int c = 0; c < numbers.length; c++) {
        columns[c].add(numbers[c]);
      }
    }
  }

  GroupFit fit() {
    return rows > plan.maxRows()
        ? GroupFit.failed(rows, "too many rows for one fit: the limit is " + plan.maxRows(), null)
        : plan.fit(
            Stream.of(columns).map(column -> column.build().toArray()).toArray(double[][]::new));
  }
}
