package irls.spark.imputation;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.Headings;
import irls.spark.io.Messages;
import irls.spark.io.Numbers;
import irls.spark.io.Place;
import irls.spark.io.table.Field;
import irls.spark.io.table.FirstRows;
import irls.spark.io.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Row;

/**
 * The columns of a table that hold amounts. The others hold text, ids or times, and are neither
 * used nor filled.
 *
 * @param positions ascending
 */
record ValueColumns(List<Integer> positions) {
  /** Where this share of a column's cells are numbers, the others are errors. */
  private static final double MOSTLY = 0.9;

  private static final Pattern WITH_UNIT =
      Pattern.compile("\\p{Sc} ?-?[\\d.,]+|-?[\\d.,]+( ?[%\\p{Sc}]| [\\p{L}\u00b0/]{1,5})");

  private static final String ADVICE =
      "If it marks a gap, pass it to --missing; to leave the column as it is, name it in --keep";

  /** The numbers and the other texts in each column, and the rows that call themselves a total. */
  private record Census(long[] numbers, long[] texts, long totals) implements Serializable {
    static Census of(Iterator<Row> rows, int width) {
      long[] numbers = new long[width];
      long[] texts = new long[width];
      long totals = 0;
      while (rows.hasNext()) {
        Row row = rows.next();
        for (int c = 0; c < width; c++) {
          if (!row.isNullAt(c)) {
            (Double.isNaN(row.getDouble(c)) ? texts : numbers)[c]++;
          }
        }
        totals += row.get(width) instanceof String label && Headings.isTotal(label) ? 1 : 0;
      }
      return new Census(numbers, texts, totals);
    }

    Census plus(Census more) {
      Arrays.setAll(numbers, c -> numbers[c] + more.numbers[c]);
      Arrays.setAll(texts, c -> texts[c] + more.texts[c]);
      return new Census(numbers, texts, totals + more.totals);
    }
  }

  /** Reads the table once. {@code kept} are columns that the user has named. */
  static ValueColumns of(
      Table table, List<String> names, List<String> kept, boolean onThreads, Messages messages) {
    Set<Integer> named = kept.stream().map(table::position).collect(Collectors.toSet());
    FirstRows head = FirstRows.of(table, 100);
    Require.that(!head.rows().isEmpty(), "%s: there are no rows", table.name());
    List<Integer> open =
        IntStream.range(0, table.width())
            .filter(c -> !named.contains(c) && !isIdOrTime(head, c))
            .boxed()
            .toList();
    Census census = census(table, open, onThreads);
    if (census.totals() > 0) {
      messages.warn(
          "%s has a row that looks like a total, and it is fitted as data; remove it if it is one",
          table.name());
    }
    List<Integer> positions = new ArrayList<>();
    for (int at = 0; at < open.size(); at++) {
      if (census.texts()[at] == 0) {
        positions.add(open.get(at));
      } else if (census.numbers()[at] >= census.texts()[at]) {
        objectToText(
            table,
            open.get(at),
            census.numbers()[at] >= MOSTLY * (double) (census.numbers()[at] + census.texts()[at]),
            onThreads,
            messages);
      } else {
        warnOfUnits(head.column(open.get(at)), names.get(open.get(at)), messages);
      }
    }
    Require.that(
        LongStream.of(census.numbers()).sum() > 0 && !positions.isEmpty(),
        "%s (%s): there is no column of numbers to fill",
        table.name(),
        table.describe());
    List<String> others =
        IntStream.range(0, table.width())
            .filter(c -> !positions.contains(c))
            .mapToObj(names::get)
            .toList();
    table.announce(
        positions.size()
            + " columns of numbers"
            + (others.isEmpty() ? "" : "; left as they are: " + Place.quoteSome(others)),
        messages);
    return new ValueColumns(positions);
  }

  List<Field> fields() {
    return positions.stream().map(c -> new Field(c, Field.Kind.NUMBER, "number" + c)).toList();
  }

  private static boolean isIdOrTime(FirstRows head, int column) {
    String heading = head.header().isEmpty() ? "?" : head.header().get(column);
    return Headings.isId(heading)
        || head.isTime(column)
        || (column == 0
            && (heading.matches("(?i)|index|Unnamed: 0") || FirstRows.counts(head.column(0))));
  }

  private static Census census(Table table, List<Integer> columns, boolean onThreads) {
    int width = columns.size();
    List<Field> fields =
        Stream.concat(
                columns.stream().map(c -> new Field(c, Field.Kind.NUMBER_IF_ANY, "c" + c)),
                Stream.of(new Field(0, Field.Kind.ANY, "label")))
            .toList();
    return table
        .scan(fields, onThreads)
        .fold(rows -> Census.of(rows.iterator(), width), Census::plus);
  }

  private static void warnOfUnits(List<String> cells, String name, Messages messages) {
    List<String> given = cells.stream().filter(cell -> !Numbers.isMissing(cell)).toList();
    if (!given.isEmpty() && given.stream().allMatch(WITH_UNIT.asMatchPredicate())) {
      messages.warn(
          "column %s has units in its cells, as in %s, so it is neither used nor filled; remove them if it should be",
          Place.quote(name), Place.quote(given.get(0)));
    }
  }

  /**
   * Finds the first text in a column of numbers by reading it strictly. Codes such as 007 pass, and
   * are left as they are.
   */
  private static void objectToText(
      Table table, int column, boolean refuses, boolean onThreads, Messages messages) {
    try {
      table.scan(List.of(new Field(column, Field.Kind.NUMBER, "number")), onThreads).count();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      BadInputException bad = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (bad == null) {
        throw e;
      }
      Require.that(!refuses, "%s. %s", bad.getMessage(), ADVICE);
      messages.warn(
          "%s, so that column is not filled. If it marks a gap, pass it to --missing",
          bad.getMessage());
    }
  }
}
