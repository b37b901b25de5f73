package irls.spark.cli;

import java.util.Optional;
import picocli.CommandLine.Option;

/** Which columns of a table hold the ids. */
final class IdOptions {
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
}
