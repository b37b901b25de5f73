package irls.spark.io.table;

import irls.core.completion.blocks.Blocks;
import irls.spark.io.ColumnTypes;
import irls.spark.io.Headings;
import irls.spark.io.Numbers;
import irls.spark.io.Times;
import irls.spark.io.rows.Scan;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The first rows of a table as text, by which its columns are judged. */
public record FirstRows(List<String> header, List<Row> rows) {
  private static final int FEWEST_TO_JUDGE = 4;

  public static FirstRows of(Table table, int count) {
    List<Field> all =
        IntStream.range(0, table.width())
            .mapToObj(c -> new Field(c, Field.Kind.ANY, "c" + c))
            .toList();
    return new FirstRows(table.header(), texts(table, all).first(count));
  }

  /** Returns the first cell of a column that passes a test, however far down it stands. */
  static Optional<String> find(Table table, int column, Blocks.Step<String, Boolean> test) {
    return texts(table, List.of(new Field(column, Field.Kind.ANY, "cell")))
        .where(row -> test.apply(row.getString(0).strip()))
        .first(1)
        .stream()
        .map(row -> row.getString(0).strip())
        .findFirst();
  }

  /** Returns whether a column of delimited text has nothing in any row. */
  public static boolean isEmpty(Table table, int column) {
    return table.isUntyped()
        && table.pieces().isPresent()
        && find(table, column, text -> !text.isEmpty()).isEmpty();
  }

  /** Returns how many columns at the left of a table are empty, as a spreadsheet's margin is. */
  public static int margin(Table table) {
    return (int) IntStream.range(0, table.ownWidth() - 1).takeWhile(c -> isEmpty(table, c)).count();
  }

  private static Scan texts(Table table, List<Field> fields) {
    StructType text =
        ColumnTypes.of(fields.stream().map(Field::name).toList(), c -> DataTypes.StringType);
    return table
        .pieces(fields)
        .<Scan>map(pieces -> pieces)
        .orElseGet(() -> table.records(fields).map(text, FirstRows::asText));
  }

  private static Row asText(Row row) {
    return RowFactory.create(
        IntStream.range(0, row.size()).mapToObj(c -> Objects.toString(row.get(c), "")).toArray());
  }

  public List<String> column(int column) {
    return rows.stream().map(row -> row.getString(column)).toList();
  }

  public boolean hasDates(int column) {
    return column(column).stream()
        .filter(text -> !Numbers.isMissing(text))
        .findFirst()
        .filter(Times::isDate)
        .isPresent();
  }

  public boolean isNumeric(int column) {
    return column(column).stream()
        .allMatch(text -> Numbers.isNumber(text) || Numbers.isMissing(text));
  }

  /** Returns whether a column has numbers, and they are not Unix times. */
  public boolean holdsAmounts(int column) {
    return isNumeric(column)
        && column(column).stream()
            .filter(text -> !Numbers.isMissing(text))
            .map(text -> NumberUtils.toDouble(text, 0))
            .anyMatch(value -> !Times.couldBeUnixTime(value, value));
  }

  public boolean isDistinct(int column) {
    return Set.copyOf(column(column)).size() == rows.size();
  }

  /**
   * Returns whether a column holds time stamps: by its heading, its dates, or Unix times in order.
   */
  public boolean isTime(int column) {
    return (!header.isEmpty() && Headings.isTimeStamp(header.get(column)))
        || hasDates(column)
        || isClock(column);
  }

  private boolean isClock(int column) {
    double[] values =
        column(column).stream()
            .mapToDouble(text -> NumberUtils.toDouble(text, Double.NaN))
            .toArray();
    if (values.length < FEWEST_TO_JUDGE) {
      return false;
    }
    double direction = Math.signum(values[values.length - 1] - values[0]);
    boolean inOrder =
        IntStream.range(1, values.length)
            .allMatch(i -> direction * (values[i] - values[i - 1]) > 0);
    boolean called = !header.isEmpty() && header.get(column).matches("(?i)t|time\\b.*|time_.*");
    return inOrder
        && (called || Times.couldBeUnixTime(StatUtils.min(values), StatUtils.max(values)));
  }

  /** Returns whether some cells count up from 0 or 1. */
  public static boolean counts(List<String> cells) {
    return cells.size() > 5
        && IntStream.range(0, cells.size())
            .allMatch(i -> cells.get(i).equals("" + (i + (cells.get(0).equals("0") ? 0 : 1))));
  }
}
