package irls.spark.cli;

import irls.spark.completion.PredictJob;
import irls.spark.completion.evaluation.ColdPairs;
import irls.spark.completion.model.CompletionModel;
import irls.spark.io.input.EntryColumns;
import irls.spark.io.input.TableEntries;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import irls.spark.io.table.Table;
import java.util.List;
import java.util.Optional;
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
      description =
          "A table of ids, whose other columns are kept; or a wide table with empty cells.")
  private String pairs;

  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Tables tables = text.tables(spark);
    try (StagedResult result = output.stage("predict", tables.hadoop())) {
      Output into = output.into(result, "predict", console);
      CompletionModel model = stored.load(tables, into, console);
      PredictJob job = new PredictJob(model, spark, into);
      Table table = tables.open(pairs, EntryColumns.knowing(model.names()));
      into.settings().put("pairs", pairs);
      Optional<TableEntries> cells =
          stored.entries.reader(tables, console).cellsOf(table, () -> job.couldBeWide(table));
      cells.ifPresent(wide -> wide.table().announce("its empty cells are predicted", console));
      ColdPairs counts =
          cells
              .map(job::predictGaps)
              .orElseGet(() -> job.predict(table, ids(table, model, console)));
      tables.markers().report(console);
      result.publish(output.finish(into.summary(), console));
      console.result(
          "Wrote %,d predictions (%,d cold) to %s", counts.pairs(), counts.cold(), output.location);
    }
  }

  private EntryColumns ids(Table table, CompletionModel model, Console console) {
    EntryColumns ids =
        EntryColumns.of(table, List.of(stored.entries.row, stored.entries.column), model.names());
    table.announce(ids.describe(), console);
    return ids;
  }
}
