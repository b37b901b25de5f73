package irls.spark.completion;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.spark.completion.CompletionModel.Members;
import irls.spark.io.Frames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.StructType;

/** Applies a model to pairs of ids, by joining them with its two tables. */
public final class Predictions {
  /** The columns that a prediction adds. */
  public static final List<String> COLUMNS = List.of("prediction", "prediction_sd", "cold");

  private static final StructType ESTIMATE =
      StructType.fromDDL("prediction double, prediction_sd double");

  private Predictions() {}

  /** Adds prediction, prediction_sd (if the model has it) and cold; the rows keep their order. */
  public static Dataset<Row> inOrder(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    return Frames.inOrder(pairs, numbered -> of(model, numbered, rowId, columnId));
  }

  /** Adds the same columns, with the rows in any order. */
  public static Dataset<Row> of(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId) {
    Dataset<Row> joined =
        join(join(pairs, rowId, model.rows(), "__row"), columnId, model.columns(), "__column");
    List<Column> columns = new ArrayList<>();
    Arrays.stream(pairs.columns()).map(Frames::column).forEach(columns::add);
    columns.add(col("__estimate.prediction"));
    if (model.isProbabilistic()) {
      columns.add(col("__estimate.prediction_sd"));
    }
    columns.add(col("__row").isNull().or(col("__column").isNull()).as("cold"));
    return joined
        .withColumn(
            "__estimate", udf(estimate(model), ESTIMATE).apply(col("__row"), col("__column")))
        .select(columns.toArray(Column[]::new));
  }

  private static Dataset<Row> join(Dataset<Row> pairs, String id, Members members, String as) {
    Dataset<Row> table = members.table();
    StructType belief = members.prior().isPresent() ? Beliefs.SCHEMA : Beliefs.FACTORS;
    Dataset<Row> keyed =
        table.select(
            Ids.toText(col("id"), table.schema().apply("id").dataType()).as("__key"),
            struct(Arrays.stream(belief.fieldNames()).map(Frames::column).toArray(Column[]::new))
                .as(as));
    Column key = Ids.toText(Frames.column(id), pairs.schema().apply(id).dataType());
    return pairs.join(keyed, key.equalTo(col("__key")), "left").drop("__key");
  }

  private static UDF2<Row, Row, Row> estimate(CompletionModel model) {
    Predictor predictor = model.predictor();
    Belief unseenRow = model.rows().prior().map(Prior::unseen).orElse(null);
    Belief unseenColumn = model.columns().prior().map(Prior::unseen).orElse(null);
    return (row, column) -> {
      Belief u = row == null ? unseenRow : Beliefs.fromRow(row);
      Belief v = column == null ? unseenColumn : Beliefs.fromRow(column);
      return u == null || v == null
          ? null
          : RowFactory.create(predictor.predict(u, v), predictor.standardDeviation(u, v));
    };
  }
}
