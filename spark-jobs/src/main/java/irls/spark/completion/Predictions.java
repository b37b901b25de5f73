package irls.spark.completion;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.spark.completion.CompletionModel.Members;
import irls.spark.io.Frames;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.StructType;

/** Applies a model to pairs of ids, by joining them with its two tables. */
public final class Predictions {
  /** The columns that a prediction adds. */
  public static final List<String> COLUMNS = List.of("prediction", "prediction_sd", "cold");

  public static final String RESULT = "__estimate";

  private static final StructType ESTIMATE =
      StructType.fromDDL("prediction double, prediction_sd double, cold boolean");

  private Predictions() {}

  /** Adds prediction, prediction_sd (if the model has it) and cold; the rows keep their order. */
  public static Dataset<Row> inOrder(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    return Frames.inOrder(pairs, numbered -> of(model, numbered, rowId, columnId));
  }

  /** Adds the same columns, with the rows in any order. */
  public static Dataset<Row> of(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    Dataset<Row> all =
        joined(model, pairs, rowId, columnId).select("*", RESULT + ".*").drop(RESULT);
    return model.isProbabilistic() ? all : all.drop("prediction_sd");
  }

  /** Adds all three as the fields of the one column {@link #RESULT}. */
  public static Dataset<Row> joined(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    return join(join(pairs, rowId, model.rows(), "__row"), columnId, model.columns(), "__column")
        .withColumn(RESULT, udf(estimate(model), ESTIMATE).apply(col("__row"), col("__column")))
        .drop("__row", "__column");
  }

  private static Dataset<Row> join(Dataset<Row> pairs, String id, Members members, String as) {
    Dataset<Row> keyed = members.table().select(members.key().as("__key"), members.belief().as(as));
    return pairs.join(keyed, Ids.toText(pairs, id).equalTo(col("__key")), "left").drop("__key");
  }

  private static UDF2<Row, Row, Row> estimate(CompletionModel model) {
    Predictor predictor = model.predictor();
    Belief unseenRow = model.rows().prior().map(Prior::unseen).orElse(null);
    Belief unseenColumn = model.columns().prior().map(Prior::unseen).orElse(null);
    return (row, column) -> {
      Belief u = row == null ? unseenRow : Beliefs.fromRow(row);
      Belief v = column == null ? unseenColumn : Beliefs.fromRow(column);
      return u == null || v == null
          ? RowFactory.create(null, null, true)
          : RowFactory.create(
              predictor.predict(u, v),
              predictor.standardDeviation(u, v),
              row == null || column == null);
    };
  }
}
