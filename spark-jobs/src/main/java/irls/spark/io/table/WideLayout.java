package irls.spark.io.table;

import irls.core.solve.Require;
import irls.spark.io.MissingMarker;
import irls.spark.io.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/**
 * Where the values of a {@link WideTable} are.
 *
 * @param margin the empty columns at the left
 * @param rowIds whether the first column after them labels the rows
 * @param skipped the columns that follow it, or come first, and are not values
 * @param times the columns of time stamps, which are not values wherever they stand
 */
public record WideLayout(
    int margin,
    boolean rowIds,
    int skipped,
    List<Integer> times,
    Optional<MissingMarker> guessedMarker) {
  private static final int SAMPLE_CELLS = 100_000;
  private static final List<String> USUAL_MARKERS =
      List.of("99", "999", "9999", "-99", "-999", "-9999");

  /** What the user has said. Whatever is absent is detected. */
  public record Given(Optional<Boolean> rowIds, Optional<Integer> skipped, boolean marker) {}

  /** Looks at the first rows. {@code isIdName} recognises a heading above row ids. */
  public static WideLayout detect(Table table, Given given, Predicate<String> isIdName) {
    int width = table.ownWidth();
    int rows = Math.max(20, SAMPLE_CELLS / width);
    FirstRows head = FirstRows.of(table, rows);
    // An empty first column may also be one of values, which has its number.
    int empty = given.skipped().isEmpty() ? FirstRows.margin(table) : 0;
    int margin =
        !table.header().isEmpty()
                && table.header().subList(0, empty).stream().allMatch(String::isEmpty)
            ? empty
            : 0;
    boolean stamped = head.isTime(margin) && head.isDistinct(margin);
    boolean rowIds =
        given
            .rowIds()
            .orElseGet(
                () -> given.skipped().isEmpty() && (stamped || labelsRows(head, margin, isIdName)));
    List<Integer> times =
        IntStream.range(margin + given.skipped().orElse(0) + (rowIds ? 1 : 0), width)
            .filter(head::isTime)
            .boxed()
            .toList();
    WideLayout plain =
        new WideLayout(margin, rowIds, given.skipped().orElse(0), times, Optional.empty());
    Require.between("--skip-columns", plain.skipped, 0, width - (rowIds ? 2 : 1));
    List<double[]> sample =
        table.records(plain.fields(width)).first(rows).stream()
            .map(row -> values(row, plain.valueColumns(width).size()))
            .toList();
    Optional<MissingMarker> marker =
        given.marker()
            ? Optional.empty()
            : USUAL_MARKERS.stream()
                .map(MissingMarker::of)
                .filter(m -> standsApart(m.numbers()[0], sample))
                .findFirst();
    boolean counts =
        given.skipped().isEmpty()
            && sample.size() > 2
            && sample.stream()
                .allMatch(row -> countsTheRest(row, marker.orElse(MissingMarker.NONE)));
    return new WideLayout(margin, rowIds, counts ? 1 : plain.skipped, times, marker);
  }

  /** Returns whether a heading is one that people put above row ids. */
  public static boolean headsRowIds(String heading, Predicate<String> isIdName) {
    return heading.matches("(?i)|id|index|name") || isIdName.test(heading);
  }

  int firstValue() {
    return margin + skipped + (rowIds ? 1 : 0);
  }

  List<Integer> valueColumns(int width) {
    return IntStream.range(firstValue(), width).filter(c -> !times.contains(c)).boxed().toList();
  }

  /** Returns the values' fields and then, if there is one, the row id's. */
  List<Field> fields(int width) {
    Stream<Field> values =
        valueColumns(width).stream().map(c -> new Field(c, Field.Kind.NUMBER, "value" + c));
    return Stream.concat(
            values, Stream.of(new Field(margin, Field.Kind.ID, "id")).filter(id -> rowIds))
        .toList();
  }

  String describe(int width) {
    return "wide with %d columns of values%s%s"
            .formatted(
                valueColumns(width).size(),
                rowIds ? " after the row ids" : "",
                skipped > 0 ? " (" + skipped + " skipped)" : "")
        + (margin > 0 ? ", after " + margin + " empty" : "")
        + (times.isEmpty() ? "" : ", without its " + times.size() + " of time stamps");
  }

  private static boolean labelsRows(FirstRows head, int column, Predicate<String> isIdName) {
    List<String> first = head.column(column);
    boolean headed = !head.header().isEmpty() && headsRowIds(head.header().get(column), isIdName);
    boolean words =
        first.stream().noneMatch(text -> Numbers.isNumber(text) || Numbers.isMissing(text));
    return headed || FirstRows.counts(first) || words;
  }

  private static double[] values(Row row, int count) {
    return IntStream.range(0, count)
        .mapToDouble(c -> row.isNullAt(c) ? Double.NaN : row.getDouble(c))
        .toArray();
  }

  /**
   * A marker is further from the other values than they are from each other. The first column may
   * be a count.
   */
  private static boolean standsApart(double marker, List<double[]> sample) {
    double[] values =
        sample.stream()
            .flatMapToDouble(row -> Arrays.stream(row).skip(1))
            .filter(v -> !Double.isNaN(v))
            .toArray();
    DoubleSummaryStatistics others =
        Arrays.stream(values).filter(v -> v != marker).summaryStatistics();
    double gap = Math.max(marker - others.getMax(), others.getMin() - marker);
    return 100 * (values.length - others.getCount()) >= values.length
        && others.getMin() < others.getMax()
        && gap > others.getMax() - others.getMin();
  }

  private static boolean countsTheRest(double[] row, MissingMarker marker) {
    return row[0] == Arrays.stream(row).skip(1).filter(v -> marker.orNull(v) != null).count();
  }
}
