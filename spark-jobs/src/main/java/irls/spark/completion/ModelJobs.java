package irls.spark.completion;

import irls.spark.completion.evaluation.ColdPairs;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Predictions;
import irls.spark.completion.model.Recommendations;
import irls.spark.io.input.EntryColumns;
import irls.spark.io.result.Output;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What the commands do with a stored model. */
public final class ModelJobs {
  private ModelJobs() {}

  /** Writes {@code predictions}: the table's own columns, and the model's after them. */
  public static ColdPairs predict(
      CompletionModel model, Table pairs, EntryColumns ids, Output output) {
    List<Field> fields =
        Field.all(pairs.width(), pairs.header(), ids.fields(), Predictions.columns(model));
    String rowId = fields.get(ids.fields().get(0).column()).name();
    String columnId = fields.get(ids.fields().get(1).column()).name();
    Dataset<Row> predictions =
        Predictions.inOrder(model, pairs.readTyped(fields), rowId, columnId).cache();
    try {
      ColdPairs counts = ColdPairs.among(predictions, model);
      counts.warn(model.method(), output.messages());
      output
          .summary()
          .put("pairs", counts.pairs())
          .put("cold", counts.cold())
          .put("undetermined", counts.undetermined())
          .put("unpredicted", counts.unpredicted());
      output.write("predictions", predictions);
      return counts;
    } finally {
      predictions.unpersist();
    }
  }

  /** Writes {@code recommendations} for every row. */
  public static void recommend(CompletionModel model, Recommendations best, Output output) {
    Dataset<Row> lists = best.forRows(model, model.rows().table()).cache();
    try {
      Dataset<Row> table = Recommendations.flatten(lists, model);
      output.summary().put("rows", lists.count()).put("recommendations", table.count());
      output.write("recommendations", table);
    } finally {
      lists.unpersist();
    }
  }
}
