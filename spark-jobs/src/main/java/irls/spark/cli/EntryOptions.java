package irls.spark.cli;

import irls.spark.io.input.EntryReader;
import irls.spark.io.input.Tables;
import java.util.List;
import java.util.Optional;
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

  @Option(
      names = "--time-col",
      paramLabel = "COLUMN",
      order = 62,
      description = "A column of times, by which '--duplicates last' and --holdout go.")
  Optional<String> time = Optional.empty();

  @Mixin private WideOptions wide;

  EntryReader reader(Tables tables, Console console) {
    return new EntryReader(
        tables, List.of(row, column, value), weight, time, wide.choice(), console);
  }
}
