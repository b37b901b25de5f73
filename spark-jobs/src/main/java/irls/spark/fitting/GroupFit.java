package irls.spark.fitting;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * How one group's fit ended. What is unknown is null.
 *
 * @param culprit the values of the row that made it fail
 * @param atBounds how many parameters lie at a bound; their standard errors are NaN
 */
record GroupFit(
    long rows,
    String stopReason,
    Integer iterations,
    Double loss,
    Double scale,
    Long outliers,
    double[] estimates,
    double[] standardErrors,
    String error,
    double[] culprit,
    int atBounds) {
  private static final String COLUMNS =
      "rows long, stop_reason string, iterations int, loss double, scale double, outliers long,"
          + " estimates array<double>, standard_errors array<double>, error string, culprit array<double>, at_bounds int";

  static GroupFit failed(long rows, String error, double[] culprit) {
    return new GroupFit(rows, "error", null, null, null, null, null, null, error, culprit, 0);
  }

  static StructType schema(DataType key) {
    return StructType.fromDDL(COLUMNS).add("key", key);
  }

  Row toRow(Object key) {
    return RowFactory.create(
        rows,
        stopReason,
        iterations,
        loss,
        scale,
        outliers,
        estimates,
        standardErrors,
        error,
        culprit,
        atBounds,
        key);
  }
}
