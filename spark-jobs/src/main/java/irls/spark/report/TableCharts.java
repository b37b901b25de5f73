package irls.spark.report;

import static irls.spark.io.result.StoredTable.number;

import com.fasterxml.jackson.databind.JsonNode;
import irls.core.imputation.models.TrivialFilling;
import irls.spark.io.result.StoredTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** Charts the result of {@code impute}: some filled series, and each column's gaps and error. */
final class TableCharts {
  private static final int MAX_COLUMNS = 30;

  private TableCharts() {}

  static void show(Page page, StoredResult result) {
    String baseline = baseline(result.summary());
    if (result.folder().hasTable("stretches")) {
      showSeries(page, result.table("stretches").all());
    }
    StoredTable table = result.table("columns");
    List<Row> all = table.all();
    List<Row> shown =
        all.stream()
            .sorted(Comparator.comparingDouble(column -> -number(column, "gaps")))
            .limit(MAX_COLUMNS)
            .toList();
    List<String> names = shown.stream().map(column -> column.<String>getAs("name")).toList();
    String subtitle =
        shown.size() < all.size() ? "the " + shown.size() + " with the most gaps" : "";
    Chart gaps = Chart.small("Gaps in each column", subtitle);
    Chart errors = Chart.small("Error in each column", subtitle);
    for (int at = 0; at < shown.size(); at++) {
      Row column = shown.get(at);
      gaps.point(
          100 * number(column, "gaps") / result.summary().path("rows").asDouble(), at, "gaps");
      if (column.getAs("error") != null) {
        errors.point(number(column, "error"), at, "model");
        errors.point(number(column, "baseline_error"), at, baseline);
      }
    }
    page.heading("The columns");
    page.chart(
        "gaps",
        gaps.dots(names, List.of("gaps")).scale("x", "% of the rows"),
        "The more a column lacks, the more of it is now the model's estimate.");
    if (!errors.isEmpty()) {
      page.chart(
          "errors",
          errors
              .dots(names, List.of("model", baseline))
              .scale(
                  "x",
                  result.summary().has("hidden_wrong_categories")
                      ? "standard deviations, or the share that is wrong"
                      : "standard deviations"),
          "Measured on hidden cells. Where the two points meet, the model adds nothing for this column.");
    }
    page.firstRows(List.of(table.schema().fieldNames()), all);
  }

  /**
   * Returns the baseline's description. Older results do not name it, and used the column means.
   */
  static String baseline(JsonNode summary) {
    return TrivialFilling.valueOf(summary.path("baseline").asText("means").toUpperCase(Locale.ROOT))
        .phrase();
  }

  private static void showSeries(Page page, List<Row> stretches) {
    Map<String, List<Row>> series = new TreeMap<>();
    for (Row row : stretches) {
      String name = row.getAs("name") + " " + Objects.toString(row.getAs("series"), "");
      series.computeIfAbsent(name.strip(), first -> new ArrayList<>()).add(row);
    }
    if (!series.isEmpty()) {
      page.heading("Some of the series");
    }
    series.forEach(
        (name, rows) ->
            page.chart(
                "series",
                stretch(name, rows),
                "A stretch around a gap that was drawn at random. The bars are the 90% intervals of the filled values."));
  }

  private static Chart stretch(String name, List<Row> rows) {
    Chart chart = new Chart(name, "");
    DoubleSummaryStatistics shown =
        rows.stream()
            .flatMapToDouble(
                row ->
                    Stream.of("value", "low", "high")
                        .filter(column -> row.getAs(column) != null)
                        .mapToDouble(column -> number(row, column)))
            .summaryStatistics();
    for (int at = 0; at < rows.size(); at++) {
      Row row = rows.get(at);
      double value = number(row, "value");
      if (row.getAs("low") == null) {
        chart.point(at, value, value, value, "given");
      } else if (number(row, "low") <= number(row, "high")) {
        chart.point(at, value, number(row, "low"), number(row, "high"), "filled");
      } else {
        // An angle's interval from 350 to 10 leaves at the top and returns at the bottom.
        chart.point(at, value, number(row, "low"), shown.getMax(), "filled");
        chart.point(at, value, shown.getMin(), number(row, "high"), "filled");
      }
    }
    return chart
        .layer("linerange", List.of("x", "ymin", "ymax", "color"), "size", 1.2, "alpha", 0.35)
        .layer("line", List.of("x", "y"), "color", "#888888", "size", 0.4)
        .layer("point", List.of("x", "y", "color"), "size", 2.0)
        .series(List.of("given", "filled"))
        .scale("x", "rows from " + rows.get(0).getAs("time"))
        .scale("y", " ");
  }
}
