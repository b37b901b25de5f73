package irls.spark.fitting;

import irls.spark.io.Frames;
import java.io.Serializable;
import java.util.function.IntFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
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
    int atBounds)
    implements Serializable {
  /** The same as columns. Those up to {@code error} are the table {@code groups}. */
  static final StructType COLUMNS =
      new StructType()
          .add("rows", DataTypes.LongType)
          .add("stop_reason", DataTypes.StringType)
          .add("iterations", DataTypes.IntegerType)
          .add("loss", DataTypes.DoubleType)
          .add("scale", DataTypes.DoubleType)
          .add("outliers", DataTypes.LongType)
          .add("error", DataTypes.StringType)
          .add("estimates", DataTypes.createArrayType(DataTypes.DoubleType))
          .add("standard_errors", DataTypes.createArrayType(DataTypes.DoubleType))
          .add("culprit", DataTypes.createArrayType(DataTypes.DoubleType))
          .add("at_bounds", DataTypes.IntegerType);

  Row row() {
    return RowFactory.create(
        rows,
        stopReason,
        iterations,
        loss,
        scale,
        outliers,
        error,
        estimates,
        standardErrors,
        culprit,
        atBounds);
  }

  static GroupFit of(Row row) {
    IntFunction<double[]> numbers =
        field -> row.isNullAt(field) ? null : Frames.doubles(row, field);
    return new GroupFit(
        row.getLong(0),
        row.getString(1),
        (Integer) row.get(2),
        (Double) row.get(3),
        (Double) row.get(4),
        (Long) row.get(5),
        numbers.apply(7),
        numbers.apply(8),
        row.getString(6),
        numbers.apply(9),
        row.getInt(10));
  }

  static GroupFit failed(long rows, String error, double[] culprit) {
    return new GroupFit(rows, "error", null, null, null, null, null, null, error, culprit, 0);
  }

  boolean hasFailed() {
    return estimates == null;
  }

  /** Returns whether it ended, but not at a minimum. */
  boolean isFaulty() {
    return error != null && !hasFailed();
  }
}
