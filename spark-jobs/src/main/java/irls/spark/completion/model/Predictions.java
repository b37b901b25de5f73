package irls.spark.completion.model;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import irls.spark.completion.index.Ids;
import irls.spark.completion.method.Scorer;
import irls.spark.completion.model.CompletionModel.Members;
import irls.spark.io.Frames;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.StructType;

/** Applies a model to pairs of ids, by joining them with its two tables. */
public final class Predictions {

  public static final String RESULT = "__estimate";

  private static final StructType ESTIMATE =
      StructType.fromDDL(
          "prediction double, prediction_sd double, cold boolean, undetermined boolean, biases double, unknown boolean");

  private Predictions() {}

  /** Returns the names that a prediction reserves. */
  public static List<String> columns(CompletionModel model) {
    return List.of(ESTIMATE.fieldNames()).subList(0, model.hasComponents() ? 4 : 3);
  }

  /** Adds {@link #RESULT}; the rows keep their order. */
  public static Dataset<Row> inOrder(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    return Frames.inOrder(pairs, numbered -> joined(model, numbered, rowId, columnId));
  }

  /**
   * Replaces {@link #RESULT} by prediction, prediction_sd (if the model has it), cold and, if the
   * model has several components, undetermined.
   */
  public static Dataset<Row> spread(CompletionModel model, Dataset<Row> joined) {
    Dataset<Row> all = joined;
    for (String name : columns(model)) {
      if (model.scorer().hasDeviations() || !name.equals("prediction_sd")) {
        all = all.withColumn(name, col(RESULT + "." + name));
      }
    }
    return all.drop(RESULT);
  }

  /**
   * Adds the one column {@link #RESULT}, with the rows in any order. Its last fields are the sum of
   * the baseline's biases, and whether an id is unknown: cold, and without features.
   */
  public static Dataset<Row> joined(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    Dataset<Row> withRows = join(pairs, rowId, model.rows(), model.described().as("__row"));
    return join(withRows, columnId, model.columns(), model.described().as("__column"))
        .withColumn(
            RESULT, udf(estimate(model.scorer()), ESTIMATE).apply(col("__row"), col("__column")))
        .drop("__row", "__column");
  }

  private static Dataset<Row> join(Dataset<Row> pairs, String id, Members members, Column member) {
    Dataset<Row> keyed = members.table().select(members.key().as("__key"), member);
    return pairs.join(keyed, Ids.toText(pairs, id).equalTo(col("__key")), "left").drop("__key");
  }

  private static UDF2<Row, Row, Row> estimate(Scorer scorer) {
    return (row, column) -> {
      Optional<Scorer.Prediction> found =
          scorer.predict(
              Optional.ofNullable(row).map(known -> known.getStruct(0)),
              Optional.ofNullable(column).map(known -> known.getStruct(0)));
      boolean unknown = row == null || column == null;
      boolean cold = unknown || row.getInt(3) == 0 || column.getInt(3) == 0;
      boolean across = !cold && !row.isNullAt(1) && row.getInt(1) != column.getInt(1);
      return RowFactory.create(
          found.map(Scorer.Prediction::value).orElse(null),
          found.flatMap(Scorer.Prediction::deviation).orElse(null),
          cold,
          across,
          (row == null ? 0 : row.getDouble(2)) + (column == null ? 0 : column.getDouble(2)),
          unknown);
    };
  }
}
