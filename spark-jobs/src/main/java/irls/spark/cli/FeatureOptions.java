package irls.spark.cli;

import irls.spark.completion.features.FeatureTable;
import irls.spark.completion.index.MatrixSide;
import irls.spark.io.input.IdTables;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import picocli.CommandLine.Option;

/** Tables that describe the rows and the columns. */
final class FeatureOptions {
  @Option(
      names = "--row-features",
      paramLabel = "FILE",
      order = 12,
      description =
          "A table of row ids and what is known of each: numbers, dates, categories, a|b|c lists.")
  private Optional<String> rows = Optional.empty();

  @Option(
      names = "--column-features",
      paramLabel = "FILE",
      order = 13,
      description = "The same for the column ids.")
  private Optional<String> columns = Optional.empty();

  /**
   * Opens the tables, and records them in the summary. {@code names} are the headings of the row
   * ids and the column ids.
   */
  Map<MatrixSide, FeatureTable> open(Tables tables, List<String> names, Output output) {
    Map<MatrixSide, FeatureTable> opened = new TreeMap<>();
    for (MatrixSide side : MatrixSide.values()) {
      side.of(rows, columns)
          .ifPresent(
              file -> {
                output.settings().put(side.singular() + "_features", file);
                opened.put(
                    side,
                    FeatureTable.of(
                        new IdTables(tables, names, output.messages()).open(file),
                        tables.options().missing(),
                        tables.spark().get(),
                        output.messages()));
              });
    }
    return opened;
  }
}
