package irls.spark.io.input;

import irls.spark.io.ColumnProfile;
import irls.spark.io.Messages;
import irls.spark.io.table.Profiles;
import irls.spark.io.table.Table;
import irls.spark.io.table.WideLayout;
import irls.spark.io.table.WideTable;
import java.util.List;
import java.util.Optional;

/**
 * What the user has said of a table that may hold a matrix cell by cell. The rest is detected.
 *
 * @param rowIds whether its first column labels the rows
 * @param skipped the number of leading columns that are not values
 */
public record WideChoice(
    Optional<Boolean> wide, Optional<Boolean> rowIds, Optional<Integer> skipped) {
  public static final WideChoice DETECT =
      new WideChoice(Optional.empty(), Optional.empty(), Optional.empty());

  /** No table of entries is likely to have so many columns and none with a usual name. */
  private static final int SURELY_WIDE = 12;

  /**
   * Returns the table as entries.
   *
   * @param chosen whether the user has named columns
   * @param main whether it is the command's main input; a narrow one beside it is not wide
   */
  Table asEntries(Table table, Tables tables, boolean chosen, boolean main, Messages messages) {
    boolean named =
        chosen || table.headings().stream().filter(EntryColumns::isUsualName).count() >= 2;
    boolean asked =
        (rowIds.isPresent() || skipped.isPresent() || wide.orElse(false))
            && (main || (!named && table.ownWidth() > 4));
    boolean likely =
        !named
            && (table.ownWidth() >= SURELY_WIDE
                || table.isPivoted()
                || (wide.isEmpty() && isSeries(table)));
    if (wide.orElse(true) && (asked || likely)) {
      return new WideTable(
          table,
          WideLayout.detect(table, rowIds, skipped, EntryColumns::isUsualName),
          tables.spark().get());
    }
    if (wide.isEmpty() && !named && table.ownWidth() > 4) {
      messages.warn(
          "%s: only three of its %d columns are used; pass --wide if it holds the matrix cell by cell",
          table.name(), table.ownWidth());
    }
    return table;
  }

  /** Returns whether each row has a time of its own, and then readings alone. */
  private static boolean isSeries(Table table) {
    if (table.ownWidth() < 4 || table.header().isEmpty()) {
      return false;
    }
    List<ColumnProfile> head = Profiles.ofFirstRows(table);
    // A column of small whole numbers after the time may be the ids of a table of entries.
    boolean idsFollow = head.get(1).isIntegers() && table.ownWidth() < 6;
    return head.get(0).isTime()
        && head.get(0).isDistinct()
        && !idsFollow
        && head.subList(1, table.ownWidth()).stream().allMatch(ColumnProfile::isNumeric);
  }
}
