package irls.spark.io.input;

import irls.core.solve.Require;
import irls.spark.io.Messages;
import irls.spark.io.table.Table;
import irls.spark.io.table.WideTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Finds the entries in a user's input.
 *
 * @param chosen the columns that the user has named for the row id, the column id and the value
 */
public record EntryReader(
    Tables tables,
    List<Optional<String>> chosen,
    Optional<String> weight,
    Optional<String> time,
    WideChoice wide,
    Messages messages) {
  public static EntryReader detecting(Tables tables, Messages messages) {
    return new EntryReader(
        tables,
        Collections.nCopies(3, Optional.empty()),
        Optional.empty(),
        Optional.empty(),
        WideChoice.DETECT,
        messages);
  }

  /** Returns the reader of a test set, which needs neither weights nor times. */
  public EntryReader heldOut() {
    return new EntryReader(tables, chosen, Optional.empty(), Optional.empty(), wide, messages);
  }

  /**
   * Returns the cells of a table that was given for pairs, if the user says that it is wide, or if
   * it looks so and could be.
   */
  public Optional<TableEntries> cellsOf(Table table, BooleanSupplier couldBeWide) {
    if (!wide.wide().orElseGet(couldBeWide::getAsBoolean)) {
      return Optional.empty();
    }
    return Optional.of(
            wide.asEntries(
                table,
                tables,
                chosen.stream().anyMatch(Optional::isPresent),
                wide.wide().orElse(false),
                Messages.NONE))
        .filter(WideTable.class::isInstance)
        .map(
            cells ->
                new TableEntries(
                    cells,
                    EntryColumns.of(cells, Collections.nCopies(3, Optional.empty()), List.of()),
                    Optional.empty(),
                    Optional.empty()));
  }

  /** Opens an input. {@code trainedNames} are those of the training data, if this is not it. */
  public TableEntries open(String input, List<String> trainedNames) {
    return open(input, trainedNames, true);
  }

  /** Opens an input, whose column of values may be optional. */
  public TableEntries open(String input, List<String> trainedNames, boolean needsValues) {
    List<Optional<String>> roles = new ArrayList<>(chosen);
    weight.ifPresent(name -> roles.add(weight));
    Table table =
        wide.asEntries(
            tables.open(input, EntryColumns.knowing(trainedNames)),
            tables,
            roles.stream().anyMatch(Optional::isPresent),
            trainedNames.isEmpty(),
            messages);
    Require.that(
        time.isEmpty() || !(table instanceof WideTable),
        "%s: a wide table's time stamps are found without --time-col",
        input);
    Optional<Integer> timeColumn = time.map(table::position);
    EntryColumns columns =
        needsValues || roles.size() > 3 || chosen.get(2).isPresent()
            ? EntryColumns.of(table, roles, trainedNames, timeColumn)
            : EntryColumns.of(table, roles.subList(0, 2), trainedNames, timeColumn)
                .withAnyValues(timeColumn);
    table.announce(columns.describe(), messages);
    return new TableEntries(table, columns, timeColumn, Optional.empty());
  }
}
