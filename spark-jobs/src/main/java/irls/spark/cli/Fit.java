package irls.spark.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import irls.spark.fitting.FitInput;
import irls.spark.fitting.FitPlan;
import irls.spark.fitting.FitTables;
import irls.spark.fitting.GroupFits;
import irls.spark.io.Field;
import irls.spark.io.Folder;
import irls.spark.io.StagedResult;
import irls.spark.io.Summary;
import irls.spark.io.Table;
import irls.spark.io.Tables;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls fit}. */
@Command(
    name = "fit",
    description = "Fits a formula robustly, to a table or to each group of its rows.")
final class Fit extends Job {
  @Parameters(
      paramLabel = "DATA",
      description = "Parquet or delimited text: a file, a folder or a glob.")
  private String data;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      order = 4,
      description = "Fit each value of this column apart.")
  private Optional<String> by = Optional.empty();

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      order = 60,
      description = "Names for the columns, where the table has none.")
  private List<String> names;

  @Mixin private FitOptions options;
  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  private final ObjectNode summary = Summary.of("fit");

  @Override
  void run(Console console) {
    FitPlan plan = options.plan();
    Tables tables = text.tables(spark);
    Table table = tables.open(data, name -> Table.find(plan.formula().columns(), name).isPresent());
    FitInput input = FitInput.of(table, names == null ? List.of() : names, plan.formula(), by);
    console.opened(
        table, "using " + String.join(", ", input.used().stream().map(Field::name).toList()));
    try (StagedResult result = output.stage("fit", tables.hadoop())) {
      Dataset<Row> rows = table.readTyped(input.fields()).cache();
      try {
        fit(input, rows, plan, result.folder(), console);
      } finally {
        rows.unpersist();
      }
      output.publishWithReport(result, summary, spark.session(), console);
    }
    console.result("Wrote %s", output.location);
  }

  private void fit(
      FitInput input, Dataset<Row> rows, FitPlan plan, Folder folder, Console console) {
    long count = rows.count();
    Require.that(count > 0, "%s: there are no rows", data);
    console.progress("Fitting %,d rows", count);
    long start = System.nanoTime();
    Dataset<Row> fits = GroupFits.of(rows, input.key(), input.columns(), count, plan).cache();
    try {
      FitTables tables = new FitTables(input, fits, plan);
      long groups = account(tables, count, console);
      summary.put("fit_seconds", (System.nanoTime() - start) / 1e9).put("seed", options.seed);
      options.describe(summary.putObject("settings").put("input", data).put("by", by.orElse(null)));
      ObjectNode columns =
          summary.putObject("columns").put("group", tables.groupName().orElse(null));
      columns.put("row_group", input.group().map(Field::name).orElse(null));
      input.used().stream().map(Field::name).forEach(columns.putArray("formula")::add);
      plan.formula().parameters().forEach(summary.putArray("parameters")::add);
      folder.writeTable("groups", tables.groups(), output.format);
      folder.writeTable("parameters", tables.parameters(), output.format);
      folder.writeTable("residuals", tables.residuals(rows, groups), output.format);
      if (by.isEmpty()) {
        tables.parameters().collectAsList().forEach(parameter -> show(parameter, console));
      }
    } finally {
      fits.unpersist();
    }
  }

  /** Tells the user how the groups fared, and returns their number. */
  private long account(FitTables tables, long rows, Console console) {
    Column failed = col("error").isNotNull();
    Row counts =
        tables
            .fits()
            .agg(
                count(lit(1)),
                count(when(failed, 1)),
                count(when(col("stop_reason").equalTo("iteration_limit"), 1)),
                count(when(col("standard_errors").isNull().and(failed.unary_$bang()), 1)),
                sum("rows"),
                sum("outliers"))
            .first();
    long groups = counts.getLong(0);
    if (counts.getLong(1) == groups) {
      throw tables.input().explain(tables.fits().orderBy("key").first());
    }
    long missing = rows - counts.getLong(4);
    summary
        .put("rows", rows)
        .put("missing_values", missing)
        .put("groups", groups)
        .put("failed_groups", counts.getLong(1))
        .put("outliers", counts.getLong(5))
        .put("stop_reason", counts.getLong(2) > 0 ? "iteration_limit" : "converged");
    warnOf(missing, "%,d rows lack a value and were left out of the fit", console);
    warnOf(
        counts.getLong(1), "%,d groups could not be fitted; the table 'groups' says why", console);
    warnOf(counts.getLong(2), "%,d fits stopped at the iteration limit", console);
    warnOf(
        counts.getLong(3),
        "%,d fits have no standard errors, as their data do not determine every parameter or leave nothing over; try another start",
        console);
    console.result(
        "Fitted %s%,d rows, of which %,d are outliers",
        by.isEmpty()
            ? ""
            : String.format(
                Locale.ROOT, "%,d of %,d groups with ", groups - counts.getLong(1), groups),
        counts.getLong(4),
        counts.getLong(5));
    return groups;
  }

  private static void warnOf(long count, String format, Console console) {
    if (count > 0) {
      console.warn(format, count);
    }
  }

  private static void show(Row parameter, Console console) {
    console.result(
        "  %s = %.10g%s",
        parameter.get(0),
        parameter.get(1),
        parameter.isNullAt(2)
            ? ""
            : String.format(Locale.ROOT, " +- %.4g", parameter.getDouble(2)));
  }
}
