package irls.spark.fitting;

import static org.apache.spark.sql.functions.lit;

import irls.core.nonlinear.Formula;
import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.Frames;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;

/**
 * A table whose columns have been matched with a formula's.
 *
 * @param fields all of the table's columns
 * @param used those of the formula, in its order
 */
public record FitInput(Table table, List<Field> fields, List<Field> used, Optional<Field> group) {
  /** Matches columns by name. {@code names} stands in for the header, unless it is empty. */
  public static FitInput of(Table table, List<String> names, Formula formula, Optional<String> by) {
    List<String> header = names.isEmpty() ? table.header() : names;
    Require.that(
        !header.isEmpty(),
        "%s (%s) has no header; name its columns with --columns",
        table.name(),
        table.describe());
    Require.that(
        header.size() == table.width(),
        "%s (%s) has %d columns, and --columns names %d",
        table.name(),
        table.describe(),
        table.width(),
        header.size());
    List<Field> checked = new ArrayList<>();
    for (String column : formula.columns()) {
      String unknown = "'%s' is neither a parameter in --start nor a column of %s, which has %s";
      int position =
          Table.find(header, column)
              .orElseThrow(
                  () ->
                      formula.errorAt(
                          column,
                          unknown.formatted(column, table.name(), String.join(", ", header))));
      checked.add(new Field(position, Field.Kind.NUMBER, column));
    }
    int count = checked.size();
    by.map(name -> Table.find(header, name).orElseGet(() -> table.position(name)))
        .ifPresent(position -> checked.add(new Field(position, Field.Kind.ID, "")));
    List<Field> fields = Field.all(table.width(), header, checked, FitTables.RESIDUAL_COLUMNS);
    List<Field> named = checked.stream().map(field -> fields.get(field.column())).toList();
    return new FitInput(table, fields, named.subList(0, count), by.map(name -> named.get(count)));
  }

  public List<Column> columns() {
    return used.stream().map(field -> Frames.column(field.name())).toList();
  }

  public Column key() {
    return group.map(field -> Frames.column(field.name())).orElse(lit(0));
  }

  /** Returns the error of a failed group, with the line of the row that caused it. */
  public BadInputException explain(Row failed) {
    String place = table.name();
    if (!failed.isNullAt(failed.fieldIndex("culprit"))) {
      List<Double> values = failed.getList(failed.fieldIndex("culprit"));
      Column same = lit(true);
      for (int c = 0; c < values.size(); c++) {
        same = same.and(columns().get(c).equalTo(values.get(c)));
      }
      List<Field> located = new ArrayList<>(fields);
      located.add(Field.place("__place"));
      place = table.readInOrder(located).where(same).first().getAs("__place");
    }
    String which =
        group
            .map(
                field ->
                    "no group could be fitted; for "
                        + field.name()
                        + " "
                        + failed.getAs("key")
                        + ", ")
            .orElse("");
    return new BadInputException(place + ": " + which + failed.getAs("error"));
  }
}
