package irls.spark.fitting;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import irls.spark.io.Frames;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Where a row has what a fit needs.
 *
 * @param used the formula's columns, and then any standard deviation
 * @param group the column of the groups, or -1
 */
record FitColumns(int[] used, int group) implements Serializable {
  /** That of all rows, where there are no groups. */
  static final int ONLY_KEY = 0;

  Object key(Row row) {
    return group < 0 ? ONLY_KEY : row.get(group);
  }

  Column key(Dataset<Row> table) {
    return group < 0 ? lit(ONLY_KEY) : Frames.column(table.columns()[group]);
  }

  /** Returns the used values, of which a missing one is NaN. */
  double[] numbers(Row row) {
    double[] all = new double[used.length];
    for (int c = 0; c < all.length; c++) {
      all[c] = number(row, used[c]);
    }
    return all;
  }

  /** Returns a struct for {@link #allOf}. */
  Column numbers(Dataset<Row> table) {
    return struct(
        IntStream.range(0, used.length)
            .mapToObj(c -> Frames.column(table.columns()[used[c]]).as("c" + c))
            .toArray(Column[]::new));
  }

  static double[] allOf(Row numbers) {
    double[] all = new double[numbers.size()];
    for (int c = 0; c < all.length; c++) {
      all[c] = number(numbers, c);
    }
    return all;
  }

  private static double number(Row row, int column) {
    return row.get(column) instanceof Double number ? number : Double.NaN;
  }

  static boolean isWhole(double[] numbers) {
    for (double number : numbers) {
      if (Double.isNaN(number)) {
        return false;
      }
    }
    return true;
  }
}
