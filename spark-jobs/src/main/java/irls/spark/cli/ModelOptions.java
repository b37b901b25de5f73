package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.completion.CompletionModel;
import irls.spark.completion.FoldedIn;
import irls.spark.completion.ModelStore;
import irls.spark.io.Folder;
import irls.spark.io.Tables;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A stored model, and new rows to add to it for this command. */
final class ModelOptions {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The output folder of 'complete'.")
  private String location;

  @Option(
      names = "--fold-in",
      paramLabel = "FILE",
      order = 10,
      description =
          "Entries of rows that the model has not seen, or all entries of rows that have changed.")
  private Optional<String> newRows = Optional.empty();

  @Mixin EntryOptions entries;

  /** Loads the model, and records it in the summary, whose settings this starts. */
  CompletionModel load(Tables tables, ObjectNode summary, Console console) {
    Folder stored = ModelStore.find(Folder.at(location, tables.hadoop()));
    CompletionModel model = ModelStore.load(stored, tables.spark().get());
    summary
        .putObject("settings")
        .put("model", location)
        .put("method", model.method())
        .put("fold_in", newRows.orElse(null));
    if (newRows.isEmpty()) {
      return model;
    }
    EntryOptions.Source source = entries.open(newRows.get(), tables, model.names(), console);
    FoldedIn folded = FoldedIn.of(model, source.read());
    console.progress("Folded in %,d rows", folded.rows());
    summary.put("folded_in", folded.rows());
    folded.warnings().forEach(warning -> console.warn("%s: %s", newRows.get(), warning));
    return folded.model();
  }
}
