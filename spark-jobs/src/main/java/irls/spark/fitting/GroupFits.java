package irls.spark.fitting;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Brings each group's numbers together, as arrays rather than rows, and fits them. */
public final class GroupFits {
  private static final int ROWS_PER_TASK = 2_000_000;

  private GroupFits() {}

  /**
   * Returns a row for each group, with its {@code key}. Rows that lack a value are left out.
   *
   * @param columns the formula's columns, as doubles
   * @param rows how many rows the table has
   */
  public static Dataset<Row> of(
      Dataset<Row> table, Column key, List<Column> columns, long rows, FitPlan plan) {
    List<Column> selected = new ArrayList<>(columns);
    selected.add(key.as("key"));
    Dataset<Row> numbers = table.select(selected.toArray(Column[]::new));
    int width = columns.size();
    Map<Object, Long> oversized =
        rows > plan.maxRows() ? largerThan(plan.maxRows(), numbers) : new HashMap<>();
    int cores = table.sparkSession().sparkContext().defaultParallelism();
    JavaRDD<Row> fits =
        numbers
            .javaRDD()
            .mapPartitionsWithIndex((index, part) -> pieces(index, part, width, oversized), false)
            .mapToPair(piece -> piece)
            .groupByKey((int) Math.max(2L * cores, rows / ROWS_PER_TASK))
            .map(
                group ->
                    (oversized.containsKey(group._1)
                            ? GroupFit.failed(
                                oversized.get(group._1),
                                "too many rows for one fit: the limit is " + plan.maxRows(),
                                null)
                            : plan.fit(assemble(group._2, width)))
                        .toRow(group._1));
    return table
        .sparkSession()
        .createDataFrame(fits, GroupFit.schema(numbers.schema().fields()[width].dataType()));
  }

  private static Map<Object, Long> largerThan(long limit, Dataset<Row> numbers) {
    Map<Object, Long> sizes = new HashMap<>();
    numbers
        .groupBy("key")
        .count()
        .where(col("count").gt(limit))
        .collectAsList()
        .forEach(row -> sizes.put(row.get(0), row.getLong(1)));
    return sizes;
  }

  /** A piece is the index of its partition, followed by its rows' values. */
  private static Iterator<Tuple2<Object, double[]>> pieces(
      int index, Iterator<Row> rows, int width, Map<Object, Long> oversized) {
    Map<Object, DoubleStream.Builder> pieces = new HashMap<>();
    rows.forEachRemaining(
        row -> {
          DoubleStream.Builder piece =
              pieces.computeIfAbsent(row.get(width), key -> DoubleStream.builder().add(index));
          if (isComplete(row, width) && !oversized.containsKey(row.get(width))) {
            for (int c = 0; c < width; c++) {
              piece.add(row.getDouble(c));
            }
          }
        });
    return pieces.entrySet().stream()
        .map(piece -> new Tuple2<>(piece.getKey(), piece.getValue().build().toArray()))
        .iterator();
  }

  private static boolean isComplete(Row row, int width) {
    for (int c = 0; c < width; c++) {
      if (row.isNullAt(c)) {
        return false;
      }
    }
    return true;
  }

  /** Puts the rows in the input's order, so that a fit does not depend on how they arrived. */
  private static double[][] assemble(Iterable<double[]> arrived, int width) {
    List<double[]> pieces = new ArrayList<>();
    arrived.forEach(pieces::add);
    pieces.sort(Comparator.comparingDouble(piece -> piece[0]));
    double[][] data =
        new double[width][pieces.stream().mapToInt(piece -> (piece.length - 1) / width).sum()];
    int row = 0;
    for (double[] piece : pieces) {
      for (int at = 1; at < piece.length; row++) {
        for (int c = 0; c < width; c++) {
          data[c][row] = piece[at++];
        }
      }
    }
    return data;
  }
}
