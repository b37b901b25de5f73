package irls.spark.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.row_number;

import com.fasterxml.jackson.databind.JsonNode;
import irls.core.nonlinear.Formula;
import irls.spark.io.Frames;
import irls.spark.io.result.Folder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;

/** The part of a report that is about {@code fit}: data, curves and outliers, then the tables. */
final class FitPage {
  private static final int SHOWN_GROUPS = 12;
  private static final int SHOWN_POINTS = 1500;
  private static final int CURVE_POINTS = 300;
  private static final List<String> SERIES = List.of("data", "outlier");

  private final JsonNode names;
  private final List<String> columns;
  private final Formula formula;

  private FitPage(JsonNode summary) {
    names = summary.path("columns");
    columns = texts(names.path("formula"));
    formula =
        Formula.parse(
            summary.path("settings").path("model").asText(), texts(summary.path("parameters")));
  }

  static void show(Page page, Folder result, JsonNode summary, SparkSession spark) {
    Dataset<Row> groups = result.readTable("groups", spark);
    Dataset<Row> parameters = result.readTable("parameters", spark);
    new FitPage(summary).curves(page, groups, parameters, result.readTable("residuals", spark));
    page.heading("The table 'parameters'");
    RunPage.firstRows(page, parameters.drop("error"));
    if (summary.path("failed_groups").asLong() + summary.path("faulty_groups").asLong() > 0) {
      page.heading("Groups that could not be fitted, or have no minimum");
      RunPage.firstRows(
          page,
          groups
              .where(col("error").isNotNull())
              .drop("stop_reason", "iterations", "loss", "scale", "outliers"));
    }
  }

  private void curves(
      Page page, Dataset<Row> groups, Dataset<Row> parameters, Dataset<Row> residuals) {
    page.heading(formula.toString());
    Object[] shown =
        groups
            .where(col("loss").isNotNull())
            .orderBy(col("outliers").desc(), key("group"))
            .select(key("group"))
            .takeAsList(SHOWN_GROUPS)
            .stream()
            .map(row -> row.get(0))
            .toArray();
    if (shown.length == SHOWN_GROUPS) {
      page.paragraph("These are the " + SHOWN_GROUPS + " groups with the most outliers.");
    }
    List<Row> estimates =
        parameters
            .where(key("group").isin(shown))
            .select(key("group"), col("name"), col("estimate").cast("double"))
            .collectAsList();
    List<Row> points =
        sample(residuals.where(key("row_group").isin(shown).and(col("fitted").isNotNull())));
    for (Object group : shown) {
      double[] estimate = new double[formula.parameters().size()];
      of(group, estimates)
          .forEach(
              row -> estimate[formula.parameters().indexOf(row.getString(1))] = row.getDouble(2));
      page.chart("fit", chart(group, of(group, points), estimate));
    }
  }

  /**
   * Returns the group, whether it is an outlier, the fitted and observed values, and the
   * predictors.
   */
  private List<Row> sample(Dataset<Row> residuals) {
    List<Column> selected =
        new ArrayList<>(
            List.of(
                key("row_group"),
                col("outlier"),
                col("fitted").cast("double"),
                col("fitted").plus(col("residual")).cast("double")));
    formula
        .predictors()
        .forEach(
            name ->
                selected.add(
                    Frames.column(columns.get(formula.columns().indexOf(name))).cast("double")));
    return residuals
        .withColumn("__draw", rand(1))
        .withColumn(
            "__place",
            row_number()
                .over(Window.partitionBy(key("row_group"), col("outlier")).orderBy("__draw")))
        .where(col("__place").leq(SHOWN_POINTS))
        .select(selected.toArray(Column[]::new))
        .collectAsList();
  }

  private Chart chart(Object group, List<Row> points, double[] estimate) {
    boolean curve = formula.predictors().size() == 1;
    int x = curve ? 4 : 2;
    String title =
        names.hasNonNull("group") ? names.path("row_group").asText() + " " + group : "Data and fit";
    Chart chart = new Chart(title, points.size() < SHOWN_POINTS ? "" : "a sample of the rows");
    for (boolean outlier : new boolean[] {false, true}) {
      points.stream()
          .filter(point -> point.getBoolean(1) == outlier)
          .forEach(
              point ->
                  chart.add(
                      "x", point.get(x), "y", point.get(3), "color", outlier ? "outlier" : "data"));
    }
    DoubleSummaryStatistics range =
        points.stream().mapToDouble(point -> point.getDouble(x)).summaryStatistics();
    double step = (range.getMax() - range.getMin()) / CURVE_POINTS;
    double[] grid =
        IntStream.rangeClosed(0, CURVE_POINTS)
            .mapToDouble(i -> range.getMin() + i * step)
            .toArray();
    double[][] data = new double[columns.size()][];
    Arrays.fill(data, grid);
    return chart
        .layer("point", List.of("x", "y", "color"), "size", 2.4)
        .curve(grid, curve ? formula.fitted(data, estimate) : grid)
        .series(SERIES)
        .scale("x", curve ? formula.predictors().get(0) : "fitted")
        .scale("y", formula.responseName());
  }

  private Column key(String role) {
    return names.hasNonNull(role)
        ? Frames.column(names.path(role).asText()).cast("string")
        : lit("");
  }

  private static List<Row> of(Object group, List<Row> rows) {
    return rows.stream().filter(row -> Objects.equals(row.get(0), group)).toList();
  }

  private static List<String> texts(JsonNode array) {
    return IntStream.range(0, array.size()).mapToObj(i -> array.get(i).asText()).toList();
  }
}
