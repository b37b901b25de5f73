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
          "prediction double, prediction_sd double, cold boolean, undetermined boolean, biases double");

  private Predictions() {}

  /** Returns the names that a prediction reserves. */
  public static List<String> columns(CompletionModel model) {
    return List.of(ESTIMATE.fieldNames()).subList(0, model.hasComponents() ? 4 : 3);
  }

  /**
   * Adds prediction, prediction_sd (if the model has it), cold and, if the model has several
   * components, undetermined; the rows keep their order.
   */
  public static Dataset<Row> inOrder(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    return Frames.inOrder(pairs, numbered -> of(model, numbered, rowId, columnId));
  }

  /** Adds the same columns, with the rows in any order. */
  public static Dataset<Row> of(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    Dataset<Row> all = joined(model, pairs, rowId, columnId);
    for (String name : columns(model)) {
      if (model.scorer().hasDeviations() || !name.equals("prediction_sd")) {
        all = all.withColumn(name, col(RESULT + "." + name));
      }
    }
    return all.drop(RESULT);
  }

  /**
   * Adds them all, and the sum of the baseline's biases, as the fields of the one column {@link
   * #RESULT}.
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
      boolean cold = row == null || column == null;
      boolean across = !cold && !row.isNullAt(1) && row.getInt(1) != column.getInt(1);
      return RowFactory.create(
          found.map(Scorer.Prediction::value).orElse(null),
          found.flatMap(Scorer.Prediction::deviation).orElse(null),
          cold,
          across,
          (row == null ? 0 : row.getDouble(2)) + (column == null ? 0 : column.getDouble(2)));
    };
  }
}
