package irls.spark.io.table;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.MissingMarker;
import irls.spark.io.rows.RowCells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/**
 * Checks a typed column of numbers in rows that Spark has only read. Spark would take minutes to
 * compile such a check for each of thousands of columns.
 */
record NumberCheck(int position, String column, MissingMarker missing) implements Serializable {
  /**
   * Takes a row that ends with its place, and returns the others with the checked columns as
   * doubles.
   */
  static Row apply(List<NumberCheck> checks, Row row) {
    Object[] cells = Arrays.copyOf(RowCells.of(row), row.size() - 1);
    for (NumberCheck check : checks) {
      cells[check.position] = check.of((Number) cells[check.position], row.getString(cells.length));
    }
    return RowFactory.create(cells);
  }

  private Double of(Number cell, String place) {
    if (cell == null) {
      return null;
    }
    double value = cell.doubleValue();
    if (Math.abs(value) > Require.MAX_MAGNITUDE && !missing.marks(value)) {
      throw new BadInputException(
          place + ": " + value + TypedCells.TOO_LARGE + TypedCells.suffix(column));
    }
    return missing.orNull(value);
  }
}
