package irls.spark.completion.method;

import irls.core.completion.Predictor;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The part of a model that belongs to its method. A member, which is a row or a column of the
 * matrix, is passed as its values for {@link #memberColumns}.
 */
public interface Scorer extends Serializable {
  DataType NUMBERS = DataTypes.createArrayType(DataTypes.DoubleType, false);

  /** A value, and its standard deviation if the method knows that. */
  record Prediction(double value, Optional<Double> deviation) {}

  /** A table that fits on the driver. */
  record SmallTable(StructType columns, List<Row> rows) {}

  int rank();

  /** Returns what is stored of each member. */
  StructType memberColumns();

  /** Returns the vector whose product with a column's is their prediction, before it is clipped. */
  double[] rowFeatures(Row row);

  double[] columnFeatures(Row column);

  /** Finds a new row from its entries, with their columns held fixed. */
  Row foldIn(List<Row> columns, double[] values, double[] weights);

  /** Returns the fewest entries that determine a member. */
  default int entriesNeeded() {
    return 0;
  }

  /** Returns the model's mean, its noise and the range of its predictions. */
  default Predictor predictor() {
    return new Predictor(0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  default boolean hasDeviations() {
    return false;
  }

  /** Predicts one pair, if that is possible. A member that the model has not seen is empty. */
  default Optional<Prediction> predict(Optional<Row> row, Optional<Row> column) {
    if (row.isEmpty() || column.isEmpty()) {
      return Optional.empty();
    }
    double[] u = rowFeatures(row.get());
    double[] v = columnFeatures(column.get());
    double product = 0;
    for (int a = 0; a < u.length; a++) {
      product += u[a] * v[a];
    }
    return Optional.of(new Prediction(predictor().clip(product), Optional.empty()));
  }

  /** Returns what else must be stored, by name. */
  default Map<String, SmallTable> tables() {
    return Map.of();
  }
}
