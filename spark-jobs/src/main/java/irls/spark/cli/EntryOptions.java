package irls.spark.cli;

import irls.spark.completion.EntryColumns;
import irls.spark.io.Table;
import irls.spark.io.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a table has its entries: row id, column id, value and, optionally, weight. */
final class EntryOptions {
  @Option(
      names = "--row-col",
      paramLabel = "COLUMN",
      order = 60,
      description = "The name or number of the column of row ids.")
  Optional<String> row = Optional.empty();

  @Option(
      names = "--column-col",
      paramLabel = "COLUMN",
      order = 61,
      description = "The name or number of the column of column ids.")
  Optional<String> column = Optional.empty();

  @Option(
      names = "--value-col",
      paramLabel = "COLUMN",
      order = 62,
      description = "The name or number of the column of values.")
  private Optional<String> value = Optional.empty();

  @Option(
      names = "--weight-col",
      paramLabel = "COLUMN",
      order = 62,
      description = "A column of weights, which say how far each value is trusted.")
  Optional<String> weight = Optional.empty();

  @Mixin private WideOptions wide;

  /** An opened table and its columns. */
  record Source(Table table, EntryColumns columns) {
    Dataset<Row> read() {
      return table.read(columns.fields());
    }
  }

  /** Opens entries to fit. {@code trainedNames} are a model's, if they are added to one. */
  Source open(String input, Tables tables, List<String> trainedNames, Console console) {
    return open(input, tables, trainedNames, weight, console);
  }

  Source openHeldOut(String input, Tables tables, List<String> trainedNames, Console console) {
    return open(input, tables, trainedNames, Optional.empty(), console);
  }

  private Source open(
      String input,
      Tables tables,
      List<String> trainedNames,
      Optional<String> weights,
      Console console) {
    List<Optional<String>> chosen = new ArrayList<>(List.of(row, column, value));
    weights.ifPresent(name -> chosen.add(weights));
    Table table =
        wide.asEntries(
            tables.open(input, EntryColumns.knowing(trainedNames)),
            tables,
            chosen.stream().anyMatch(Optional::isPresent),
            trainedNames.isEmpty(),
            console);
    EntryColumns columns = EntryColumns.of(table, chosen, trainedNames);
    console.opened(table, columns.describe());
    return new Source(table, columns);
  }
}
