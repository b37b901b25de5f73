package irls.spark.cli;

import irls.spark.completion.EntryColumns;
import irls.spark.io.Table;
import irls.spark.io.Tables;
import irls.spark.io.WideLayout;
import irls.spark.io.WideTable;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Whether, and how, a table holds a matrix cell by cell. */
final class WideOptions {
  /** No table of entries is likely to have so many columns and none with a usual name. */
  private static final int SURELY_WIDE = 12;

  @Option(
      names = "--wide",
      paramLabel = "true|false",
      arity = "0..1",
      fallbackValue = "true",
      order = 86,
      description = "Whether the table has a column for each column of the matrix.")
  private Optional<Boolean> wide = Optional.empty();

  @Option(
      names = "--row-ids",
      paramLabel = "true|false",
      arity = "1",
      order = 87,
      description = "Whether the first column of a wide table holds the row ids.")
  private Optional<Boolean> rowIds = Optional.empty();

  @Option(
      names = "--skip-columns",
      paramLabel = "N",
      order = 88,
      description = "The number of leading columns of a wide table that are not values.")
  private Optional<Integer> skipped = Optional.empty();

  /**
   * Returns the table as entries.
   *
   * @param chosen whether the user has named columns
   * @param main whether it is the command's main input; a narrow one beside it is not wide
   */
  Table asEntries(Table table, Tables tables, boolean chosen, boolean main, Console console) {
    boolean named =
        chosen || table.header().stream().filter(EntryColumns::isUsualName).count() >= 2;
    boolean asked =
        (rowIds.isPresent() || skipped.isPresent() || wide.orElse(false))
            && (main || (!named && table.width() > 4));
    boolean likely = !named && (table.width() >= SURELY_WIDE || table.hasNumberedColumns());
    if (wide.orElse(true) && (asked || likely)) {
      WideLayout.Given given =
          new WideLayout.Given(rowIds, skipped, !tables.options().missing().text().isEmpty());
      return new WideTable(
          table, WideLayout.detect(table, given, EntryColumns::isUsualName), tables.spark().get());
    }
    if (wide.isEmpty() && !named && table.width() > 4) {
      console.warn(
          "%s: only three of its %d columns are used; pass --wide if it holds the matrix cell by cell",
          table.name(), table.width());
    }
    return table;
  }
}
