package irls.spark.imputation;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.Headings;
import irls.spark.io.Messages;
import irls.spark.io.MissingMarker;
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
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Row;

/** Tells apart a table's amounts, texts, ids and times. */
final class ValueColumns {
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

  private ValueColumns() {}

  /** Reads the table, and returns the roles that its columns might have. */
  static Roles of(
      NamedTable input, ImputeSettings settings, MissingMarker missing, Messages messages) {
    Table table = input.table();
    List<String> names = input.names();
    boolean onThreads = input.onThreads();
    Set<Integer> named =
        Stream.of(settings.kept().stream(), settings.time().stream(), settings.by().stream())
            .flatMap(some -> some)
            .map(table::position)
            .collect(Collectors.toSet());
    FirstRows head = FirstRows.of(table, 100);
    Require.that(!head.rows().isEmpty(), "%s: there are no rows", table.name());
    List<Integer> free =
        IntStream.range(0, table.width()).filter(c -> !named.contains(c)).boxed().toList();
    List<Integer> open = free.stream().filter(c -> !isIdOrTime(head, c)).toList();
    Census census = census(table, open, onThreads);
    if (census.totals() > 0) {
      messages.warn(
          "%s has a row that looks like a total, and it is fitted as data; remove it if it is one",
          table.name());
    }
    List<Integer> positions = new ArrayList<>();
    List<Integer> texts = new ArrayList<>();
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
      } else if (!warnsOfUnits(head.column(open.get(at)), names.get(open.get(at)), messages)) {
        texts.add(open.get(at));
      }
    }
    Require.that(
        (LongStream.of(census.numbers()).sum() > 0 && !positions.isEmpty())
            || (settings.categories() && !texts.isEmpty()),
        "%s (%s): there is no column of numbers to fill%s",
        table.name(),
        table.describe(),
        texts.isEmpty() ? "" : "; for those of text, add --categories");
    List<String> others =
        IntStream.range(0, table.width())
            .filter(c -> !positions.contains(c))
            .mapToObj(names::get)
            .toList();
    table.announce(
        positions.size()
            + " columns of numbers"
            + (others.isEmpty() ? "" : ", besides " + Place.quoteSome(others)),
        messages);
    Optional<Integer> time =
        settings.time().map(table::position).or(() -> time(input, head, free, messages));
    Stream<Integer> ids = free.stream().filter(c -> !open.contains(c) && !head.isTime(c));
    return new Roles(
        positions.stream().map(names::get).toList(),
        texts.stream().map(names::get).toList(),
        settings.by().map(by -> Stream.of(table.position(by))).orElse(ids).map(names::get).toList(),
        time.map(names::get).stream().toList(),
        missing);
  }

  /**
   * Returns the first column of time stamps that can be read, or else one with a heading such as
   * "year".
   */
  private static Optional<Integer> time(
      NamedTable input, FirstRows head, List<Integer> columns, Messages messages) {
    return Stream.concat(
            columns.stream().filter(head::isTime),
            columns.stream()
                .filter(
                    c -> !head.header().isEmpty() && Headings.suggestsTimes(head.header().get(c))))
        .distinct()
        .filter(
            c -> {
              Optional<String> fault = fault(input.table(), input.time(c), input.onThreads());
              fault
                  .filter(cause -> head.hasDates(c))
                  .ifPresent(cause -> messages.warn("%s. So its dates are not used", cause));
              return fault.isEmpty();
            })
        .findFirst();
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

  private static boolean warnsOfUnits(List<String> cells, String name, Messages messages) {
    List<String> given = cells.stream().filter(cell -> !Numbers.isMissing(cell)).toList();
    boolean units = !given.isEmpty() && given.stream().allMatch(WITH_UNIT.asMatchPredicate());
    if (units) {
      messages.warn(
          "column %s has units in its cells, as in %s, so it is neither used nor filled; remove them if it should be",
          Place.quote(name), Place.quote(given.get(0)));
    }
    return units;
  }

  /**
   * Finds the first text in a column of numbers by reading it strictly. Codes such as 007 pass, and
   * are left as they are.
   */
  private static void objectToText(
      Table table, int column, boolean refuses, boolean onThreads, Messages messages) {
    fault(table, new Field(column, Field.Kind.NUMBER, "number"), onThreads)
        .ifPresent(
            cause -> {
              Require.that(!refuses, "%s. %s", cause, ADVICE);
              messages.warn(
                  "%s, so that column is not filled. If it marks a gap, pass it to --missing",
                  cause);
            });
  }

  /** Reads one column, and returns what is wrong with it. */
  private static Optional<String> fault(Table table, Field field, boolean onThreads) {
    try {
      table.scan(List.of(field), onThreads).count();
      return Optional.empty();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      BadInputException bad = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (bad == null) {
        throw e;
      }
      return Optional.of(bad.getMessage());
    }
  }
}
