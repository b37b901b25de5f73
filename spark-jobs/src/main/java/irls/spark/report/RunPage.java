package irls.spark.report;

import com.fasterxml.jackson.databind.JsonNode;
import irls.core.solve.Iteration;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Traces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The report of one run of a solver: its figures, its convergence, and what it found. */
final class RunPage {
  private static final int SHOWN_ROWS = 50;
  private static final Set<String> NOT_SHOWN = Set.of("command", "format_version", "seconds");

  private RunPage() {}

  static Page of(Folder result, JsonNode summary, Supplier<SparkSession> spark) {
    JsonNode settings = summary.path("settings");
    Page page =
        new Page(
            (summary.path("command").asText() + " " + settings.path("input").asText()).strip());
    summary.path("warnings").forEach(warning -> page.paragraph("Warning: " + warning.asText()));
    page.heading("Result");
    page.table(List.of("figure", "value"), scalars(summary));
    if (summary.path("command").asText().equals("decompose")) {
      Pictures.show(page, result, summary);
    }
    if (summary.path("command").asText().equals("fit")) {
      FitPage.show(page, result, summary, spark.get());
    }
    if (summary.has("errors_by_rank")) {
      errorsByRank(page, summary);
    }
    if (result.hasTable("trace")) {
      convergence(page, Traces.read(result));
    }
    for (String finding : findings(summary)) {
      if (result.hasTable(finding)) {
        page.heading("The table '" + finding + "'");
        firstRows(page, result.readTable(finding, spark.get()));
      }
    }
    page.heading("Settings");
    page.table(List.of("setting", "value"), scalars(settings));
    return page;
  }

  /** A result that does not list its findings is from a release that had these two. */
  private static List<String> findings(JsonNode summary) {
    List<String> listed = new ArrayList<>();
    summary.path("findings").forEach(name -> listed.add(name.asText()));
    return summary.has("findings") ? listed : List.of("outliers", "undetermined");
  }

  static void firstRows(Page page, Dataset<Row> table) {
    List<Row> rows = table.takeAsList(SHOWN_ROWS + 1);
    if (rows.size() > SHOWN_ROWS) {
      page.paragraph("These are its first " + SHOWN_ROWS + " rows.");
    }
    page.table(
        Arrays.asList(table.columns()),
        rows.stream()
            .limit(SHOWN_ROWS)
            .map(row -> IntStream.range(0, row.size()).mapToObj(row::get).toList())
            .toList());
  }

  private static void errorsByRank(Page page, JsonNode summary) {
    page.heading("The choice of the rank");
    Chart chart =
        new Chart(
            "Error against rank",
            "on held-out entries; rank " + summary.path("rank").asInt() + " was chosen");
    JsonNode errors = summary.path("errors_by_rank");
    double floor = Math.max(1e-16 * errors.get(0).asDouble(), Double.MIN_NORMAL);
    for (int a = 0; a < errors.size(); a++) {
      chart.add("x", a + 1, "y", Math.max(errors.get(a).asDouble(), floor));
    }
    page.chart(
        "rank",
        chart
            .layer("line", List.of("x", "y"), "size", 0.9)
            .layer("point", List.of("x", "y"), "size", 2.5)
            .scale(
                "x",
                "rank",
                "breaks",
                IntStream.iterate(1, k -> k <= errors.size(), k -> k + 1 + errors.size() / 15)
                    .asDoubleStream()
                    .boxed()
                    .toList(),
                "format",
                "d")
            .logScale("y", "typical error"));
  }

  private static void convergence(Page page, List<Iteration> trace) {
    page.heading("Convergence");
    for (String x : List.of("iteration", "seconds")) {
      Chart chart = new Chart("Misfit against " + (x.equals("seconds") ? "time" : x), "");
      for (String series : List.of("residual", "smoothing")) {
        for (Iteration step : trace) {
          double value = series.equals("residual") ? step.residual() : step.smoothing().orElse(0);
          if (value > 0) {
            chart.add(
                "x",
                x.equals("seconds") ? step.seconds() : step.number(),
                "y",
                value,
                "color",
                series);
          }
        }
      }
      if (chart.isEmpty()) {
        page.paragraph("The fit was exact from the start.");
        return;
      }
      chart
          .layer("line", List.of("x", "y", "color"), "size", 0.9)
          .layer("point", List.of("x", "y", "color"), "size", 1.5);
      page.chart(
          "misfit",
          chart
              .series(List.of("residual", "smoothing"))
              .scale("x", x)
              .logScale("y", "in the data's units"));
    }
  }

  private static List<List<Object>> scalars(JsonNode object) {
    List<List<Object>> rows = new ArrayList<>();
    object
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode value = object.get(name);
              if (value.isValueNode() && !value.isNull() && !NOT_SHOWN.contains(name)) {
                rows.add(
                    List.of(
                        name, value.isDouble() ? (Object) value.doubleValue() : value.asText()));
              }
            });
    return rows;
  }
}
