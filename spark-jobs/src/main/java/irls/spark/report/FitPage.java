package irls.spark.report;

import com.fasterxml.jackson.databind.JsonNode;
import irls.core.linalg.Draws;
import irls.spark.io.result.StoredTable;
import irls.spark.io.rows.RowCells;
import java.util.Comparator;
import java.util.List;

/**
 * The part of a report that is about {@code fit}: the parameters across groups, some groups'
 * curves, and the tables.
 */
final class FitPage {
  private static final int SHOWN_PARAMETERS = 12;
  private static final int SHOWN_GROUPS = 1000;

  private FitPage() {}

  static void show(Page page, StoredResult result) {
    StoredFit fit = StoredFit.of(result);
    if (fit.groups() > 1) {
      spreads(page, fit);
    }
    new CurveCharts(fit).show(page);
    page.heading("The table 'parameters'");
    StoredTable parameters = result.table("parameters");
    List<String> shown = fit.withGroup("parameters", "name", "estimate", "standard_error");
    int[] positions = shown.stream().mapToInt(parameters.schema()::fieldIndex).toArray();
    page.firstRows(
        shown,
        parameters.first(Page.SHOWN_ROWS + 1).stream()
            .map(row -> RowCells.pick(row, positions))
            .toList());
    JsonNode summary = result.summary();
    if (summary.path("failed_groups").asLong() + summary.path("faulty_groups").asLong() > 0) {
      list(page, fit, "error", "Groups that could not be fitted, or have no minimum");
    }
    if (summary.path("doubtful_groups").asLong() > 0) {
      list(page, fit, "doubt", "Groups whose curves do not follow their data");
    }
  }

  private static void list(Page page, StoredFit fit, String cause, String heading) {
    page.heading(heading);
    List<String> columns = fit.withGroup("groups", "rows", cause);
    page.firstRows(
        columns,
        fit.result()
            .scan("groups", columns)
            .where(row -> !row.isNullAt(row.size() - 1))
            .first(Page.SHOWN_ROWS + 1));
  }

  /**
   * Draws each parameter's estimates in ascending order, which shows their spread and the groups
   * that stand out.
   */
  private static void spreads(Page page, StoredFit fit) {
    double share = (double) SHOWN_GROUPS / fit.groups();
    List<StoredFit.Parameter> sample =
        fit.parameters(group -> Draws.lot(0, group.hashCode()) < share);
    page.heading("The parameters across the groups");
    for (String name :
        fit.formula().parameters().stream()
            .filter(own -> !fit.result().summary().path("shared").has(own))
            .limit(SHOWN_PARAMETERS)
            .toList()) {
      List<StoredFit.Parameter> own =
          sample.stream()
              .filter(each -> each.name().equals(name))
              .sorted(Comparator.comparingDouble(StoredFit.Parameter::estimate))
              .toList();
      Chart chart = Chart.small(name, share < 1 ? "a sample of the groups" : "");
      for (int at = 0; at < own.size(); at++) {
        StoredFit.Parameter each = own.get(at);
        chart.add(
            "x",
            100 * (at + 0.5) / own.size(),
            "y",
            each.estimate(),
            "ymin",
            each.estimate() - each.error(),
            "ymax",
            each.estimate() + each.error());
      }
      if (!chart.isEmpty()) {
        chart
            .layer("linerange", List.of("x", "ymin", "ymax"), "color", "#aaaaaa", "size", 0.6)
            .layer("point", List.of("x", "y"), "color", Chart.FIRST_COLOUR, "size", 2.4);
        page.chart(
            "parameter",
            chart.scale("x", "% of the groups with a lower estimate").scale("y", name),
            "A point is a group, and a bar one standard error to each side.");
      }
    }
  }
}
