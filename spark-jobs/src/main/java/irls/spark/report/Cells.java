package irls.spark.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import irls.spark.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** Some rows of a study's {@code cells}, to be cut into charts. */
record Cells(List<Row> rows) {

  /** Groups the rows by the values of some columns, under names like "rank 8, noise 0.1". */
  Map<String, Cells> by(List<String> columns) {
    Map<String, Cells> groups = new LinkedHashMap<>();
    rows.stream()
        .collect(groupingBy(row -> describe(row, columns), LinkedHashMap::new, toList()))
        .forEach((name, members) -> groups.put(name, new Cells(members)));
    return groups;
  }

  /** Returns those of the columns that have more than one value here. */
  List<String> varying(List<String> columns) {
    return columns.stream().filter(column -> values(column).size() > 1).toList();
  }

  List<Object> values(String column) {
    return rows.stream().map(row -> row.<Object>getAs(column)).distinct().toList();
  }

  boolean isNumeric(String column) {
    return List.of(rows.get(0).schema().fieldNames()).contains(column)
        && values(column).stream().allMatch(Number.class::isInstance);
  }

  /** Returns whether a column's values are better spread on a logarithmic axis. */
  boolean spansDecades(String column) {
    List<Double> sorted =
        values(column).stream().map(value -> ((Number) value).doubleValue()).sorted().toList();
    return sorted.get(0) > 0 && sorted.get(sorted.size() - 1) >= 50 * sorted.get(0);
  }

  static String describe(Row row, List<String> columns) {
    return columns.stream()
        .filter(column -> row.getAs(column) != null)
        .map(
            column ->
                (row.getAs(column) instanceof String ? "" : column + " ")
                    + Settings.text(row.getAs(column)))
        .collect(joining(", "));
  }
}
