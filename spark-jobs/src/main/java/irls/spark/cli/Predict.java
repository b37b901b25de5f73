package irls.spark.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.completion.CompletionModel;
import irls.spark.completion.EntryColumns;
import irls.spark.completion.Predictions;
import irls.spark.io.Field;
import irls.spark.io.StagedResult;
import irls.spark.io.Summary;
import irls.spark.io.Table;
import irls.spark.io.Tables;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code irls predict}. */
@Command(name = "predict", description = "Predicts the values at pairs of (row id, column id).")
final class Predict extends Job {
  @Mixin private ModelOptions stored;

  @Parameters(
      index = "1",
      paramLabel = "PAIRS",
      description = "A table of ids; its other columns are kept.")
  private String pairs;

  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Tables tables = text.tables(spark);
    ObjectNode summary = Summary.of("predict");
    try (StagedResult result = output.stage("predict", tables.hadoop())) {
      CompletionModel model = stored.load(tables, summary, console);
      Dataset<Row> predictions = predict(model, tables, console).cache();
      try {
        summarise(predictions, summary, console);
        result.folder().writeTable("predictions", predictions, output.format);
        result.publish(output.finish(summary, console));
        console.result(
            "Wrote %,d predictions (%,d cold) to %s",
            summary.get("pairs").asLong(), summary.get("cold").asLong(), output.location);
      } finally {
        predictions.unpersist();
      }
    }
  }

  static void warnOfCold(long pairs, long cold, long unpredicted, Console console) {
    if (2 * cold > pairs) {
      console.warn(
          "%,d of %,d pairs are cold: the model has not seen one of their ids. Are the columns in the right order, and the ids spelled alike?",
          cold, pairs);
    }
    if (unpredicted > 0) {
      console.warn("%,d cold pairs have no prediction, as hm-irls has no prior", unpredicted);
    }
  }

  private Dataset<Row> predict(CompletionModel model, Tables tables, Console console) {
    Table table = tables.open(pairs, EntryColumns.knowing(model.names()));
    EntryColumns columns =
        EntryColumns.of(table, List.of(stored.entries.row, stored.entries.column), model.names());
    console.opened(table, columns.describe());
    List<Field> fields =
        Field.all(table.width(), table.header(), columns.fields(), Predictions.COLUMNS);
    String rowId = fields.get(columns.fields().get(0).column()).name();
    String columnId = fields.get(columns.fields().get(1).column()).name();
    return Predictions.inOrder(model, table.readTyped(fields), rowId, columnId);
  }

  private void summarise(Dataset<Row> predictions, ObjectNode summary, Console console) {
    Row counts =
        predictions
            .agg(
                count(lit(1)),
                count(when(col("cold"), 1)),
                count(when(col("prediction").isNull(), 1)))
            .first();
    warnOfCold(counts.getLong(0), counts.getLong(1), counts.getLong(2), console);
    ((ObjectNode) summary.get("settings")).put("pairs", pairs);
    summary
        .put("pairs", counts.getLong(0))
        .put("cold", counts.getLong(1))
        .put("unpredicted", counts.getLong(2));
  }
}
