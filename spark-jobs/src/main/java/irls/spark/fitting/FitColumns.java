package irls.spark.fitting;

import java.io.Serializable;
import java.util.Optional;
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

  /** Returns nothing if the row lacks a value. */
  Optional<double[]> numbers(Row row) {
    double[] numbers = new double[used.length];
    for (int c = 0; c < used.length; c++) {
      if (row.isNullAt(used[c])) {
        return Optional.empty();
      }
      numbers[c] = row.getDouble(used[c]);
    }
    return Optional.of(numbers);
  }
}
