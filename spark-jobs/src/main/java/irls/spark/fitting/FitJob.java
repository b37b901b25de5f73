package irls.spark.fitting;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import irls.spark.io.Frames;
import irls.spark.io.Headings;
import irls.spark.io.Messages;
import irls.spark.io.result.Output;
import irls.spark.io.table.Field;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/** Fits every group of a table into a result folder. */
public record FitJob(FitInput input, FitPlan plan, Output output) {
  public void run() {
    Dataset<Row> rows = input.table().readTyped(input.fields()).cache();
    try {
      Row counts = rows.agg(count(lit(1)), count(when(isTotalsRow(rows), 1))).first();
      long total = counts.getLong(0);
      output
          .messages()
          .warnOf(
              counts.getLong(1),
              "%,d rows are labelled like a totals row, and were fitted as data; remove them if they are totals");
      Require.that(total > 0, "%s: there are no rows", input.table().name());
      output.messages().progress("Fitting %,d rows", total);
      fit(rows, total);
    } finally {
      rows.unpersist();
    }
  }

  private static Column isTotalsRow(Dataset<Row> rows) {
    return Stream.of(rows.schema().fields())
        .filter(field -> field.dataType().equals(DataTypes.StringType))
        .map(field -> Headings.isTotal(Frames.column(field.name())))
        .reduce(lit(false), Column::or);
  }

  private void fit(Dataset<Row> rows, long total) {
    long start = System.nanoTime();
    Dataset<Row> fits = GroupFits.of(rows, input.key(), input.columns(), total, plan).cache();
    try {
      FitTables tables = new FitTables(input, fits, plan);
      long groups = account(fits, total);
      output
          .summary()
          .put("fit_seconds", (System.nanoTime() - start) / 1e9)
          .put("seed", plan.solver().controls().seed());
      ObjectNode columns =
          output.summary().putObject("columns").put("group", tables.groupName().orElse(null));
      columns.put("row_group", input.group().map(Field::name).orElse(null));
      input.used().stream()
          .limit(plan.formula().columns().size())
          .map(Field::name)
          .forEach(columns.putArray("formula")::add);
      plan.formula().parameters().forEach(output.summary().putArray("parameters")::add);
      output.write("groups", tables.groups());
      output.write("parameters", tables.parameters());
      output.write("residuals", tables.residuals(rows, groups));
      if (input.group().isEmpty()) {
        tables.parameters().collectAsList().forEach(this::show);
      }
    } finally {
      fits.unpersist();
    }
  }

  /** Tells the user how the groups fared, and returns their number. */
  private long account(Dataset<Row> fits, long total) {
    Row counts =
        fits.agg(
                count(lit(1)).as("groups"),
                count(when(col("estimates").isNull(), 1)).as("failed"),
                count(when(isFaulty(), 1)).as("faulty"),
                count(when(col("at_bounds").gt(0), 1)).as("bounded"),
                count(when(col("stop_reason").equalTo("iteration_limit"), 1)).as("cut_short"),
                count(when(col("standard_errors").isNull().and(col("error").isNull()), 1))
                    .as("undetermined"),
                sum("rows").as("rows"),
                sum("outliers").as("outliers"))
            .first();
    long groups = counts.getAs("groups");
    long failed = counts.getAs("failed");
    if (failed == groups) {
      throw input.explain(fits.orderBy("key").first());
    }
    long used = counts.getAs("rows");
    long outliers = counts.getAs("outliers");
    long cutShort = counts.getAs("cut_short");
    output
        .summary()
        .put("rows", total)
        .put("missing_values", total - used)
        .put("groups", groups)
        .put("failed_groups", failed)
        .put("outliers", outliers)
        .put("faulty_groups", counts.<Long>getAs("faulty"))
        .put("stop_reason", cutShort > 0 ? "iteration_limit" : "converged");
    if (counts.<Long>getAs("faulty") > 0) {
      reportFaults(fits, counts.getAs("faulty"));
    }
    Messages messages = output.messages();
    messages.warnOf(total - used, "%,d rows lack a value and were left out of the fit");
    messages.warnOf(failed, "%,d groups could not be fitted; the table 'groups' says why");
    messages.warnOf(cutShort, "%,d fits stopped at the iteration limit");
    messages.warnOf(
        counts.getAs("undetermined"),
        "%,d fits have no standard errors, as they have no more rows than parameters");
    messages.warnOf(
        counts.getAs("bounded"),
        "%,d fits have a parameter at one of its bounds, which has no standard error");
    String fitted =
        input.group().isEmpty()
            ? ""
            : String.format(Locale.ROOT, "%,d of %,d groups with ", groups - failed, groups);
    messages.result("Fitted %s%,d rows, of which %,d are outliers", fitted, used, outliers);
    return groups;
  }

  private static Column isFaulty() {
    return col("error").isNotNull().and(col("estimates").isNotNull());
  }

  private void reportFaults(Dataset<Row> fits, long faulty) {
    Row first = fits.where(isFaulty()).orderBy("key").first();
    output.summary().put("stop_reason", first.<String>getAs("stop_reason"));
    String which =
        input
            .group()
            .map(
                field ->
                    String.format(
                        Locale.ROOT,
                        "%,d fits found no minimum, from any start (see the table 'groups'). For %s %s",
                        faulty,
                        field.name(),
                        first.getAs("key")))
            .orElse("no minimum was found, from any start");
    output.messages().warn("%s: %s", which, first.getAs("error"));
  }

  private void show(Row parameter) {
    Double error = parameter.getAs("standard_error");
    output
        .messages()
        .result(
            "  %s = %.10g%s",
            parameter.getAs("name"),
            parameter.getAs("estimate"),
            error == null ? "" : String.format(Locale.ROOT, " +- %.4g", error));
  }
}
