package irls.spark.fitting;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import irls.spark.io.Cache;
import irls.spark.io.Frames;
import irls.spark.io.Headings;
import irls.spark.io.Messages;
import irls.spark.io.result.Output;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import irls.spark.io.table.Field;
import irls.spark.session.Cluster;
import irls.spark.session.Placement;
import java.io.Serializable;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Fits every group of a table, and records in a summary how that went. */
public record FitJob(FitInput input, FitPlan plan, ObjectNode summary, Messages messages) {
  /** The rows, and those of them that call themselves a total. */
  private record Census(long rows, long totals) implements Serializable {
    static Census of(Row row) {
      return new Census(
          1,
          Stream.of(RowCells.of(row))
                  .anyMatch(cell -> cell instanceof String text && Headings.isTotal(text))
              ? 1
              : 0);
    }

    Census plus(Census more) {
      return new Census(rows + more.rows, totals + more.totals);
    }
  }

  /** Writes the tables into a result. */
  public void run(Cluster cluster, Output output) {
    Scan rows =
        input
            .table()
            .scanTyped(input.fields(), new Placement(cluster).streams(input.table().pieces()));
    try (Cache cache = new Cache()) {
      write(
          fit(rows.either(Pieces::held, table -> SparkRows.of(cache.keep(table))), cache::keep),
          output);
    }
  }

  /** Returns lazy tables, whose fits Spark keeps until the tables are garbage. */
  public FitTables fit() {
    return fit(input.table().records(input.fields()), Frames::computedOnce);
  }

  private void write(FitTables tables, Output output) {
    output.write("groups", tables.groups());
    output.write("parameters", tables.parameters());
    output.write("residuals", tables.residuals());
    if (input.group().isEmpty()) {
      tables.parameters().first(plan.start().length).forEach(this::show);
    }
    messages.ended("save");
  }

  private FitTables fit(Scan rows, UnaryOperator<Dataset<Row>> keep) {
    Census census =
        rows.fold(own -> own.map(Census::of).reduce(new Census(0, 0), Census::plus), Census::plus);
    long total = census.rows();
    Require.that(total > 0, "%s: there are no rows", input.table().name());
    messages.warnOf(
        census.totals(),
        "%,d rows are labelled like a totals row, and were fitted as data; remove them if they are totals");
    messages.progress("Fitting %,d rows", total);
    messages.ended("read");
    long start = System.nanoTime();
    GroupFits fits = GroupFits.of(rows, total, input.columns(), plan, keep);
    Tally tally = fits.groups().fold(Tally::of, Tally::plus);
    if (tally.failed() == tally.groups()) {
      throw input.explain(tally.first(), rows instanceof Pieces);
    }
    FitTables tables =
        new FitTables(fits, input.group().map(Field::name), plan.formula().parameters());
    summarise(tally, total, tables);
    summary.put("fit_seconds", (System.nanoTime() - start) / 1e9);
    report(tally, total);
    messages.ended("fit");
    return tables;
  }

  private void summarise(Tally tally, long total, FitTables tables) {
    summary
        .put("rows", total)
        .put("missing_values", total - tally.rows())
        .put("groups", tally.groups())
        .put("failed_groups", tally.failed())
        .put("outliers", tally.outliers())
        .put("faulty_groups", tally.faulty())
        .put(
            "stop_reason",
            tally.faulty() > 0
                ? tally.firstFaulty().fit().stopReason()
                : tally.stopped() > 0 ? "iteration_limit" : "converged")
        .put("seed", plan.solver().controls().seed());
    ObjectNode columns =
        summary
            .putObject("columns")
            .put("group", tables.groupColumn().orElse(null))
            .put("row_group", input.group().map(Field::name).orElse(null));
    input.used().stream()
        .limit(plan.formula().columns().size())
        .map(Field::name)
        .forEach(columns.putArray("formula")::add);
    plan.formula().parameters().forEach(summary.putArray("parameters")::add);
  }

  private void report(Tally tally, long total) {
    if (tally.faulty() > 0) {
      String which =
          input
              .group()
              .map(
                  field ->
                      String.format(
                          Locale.ROOT,
                          "%,d fits found no minimum, from any start (see the table 'groups'). For %s %s",
                          tally.faulty(),
                          field.name(),
                          tally.firstFaulty().key()))
              .orElse("no minimum was found, from any start");
      messages.warn("%s: %s", which, tally.firstFaulty().fit().error());
    }
    messages.warnOf(total - tally.rows(), "%,d rows lack a value and were left out of the fit");
    messages.warnOf(tally.failed(), "%,d groups could not be fitted; the table 'groups' says why");
    messages.warnOf(tally.stopped(), "%,d fits stopped at the iteration limit");
    messages.warnOf(
        tally.unassessed(),
        "%,d fits have no standard errors, as they have no more rows than parameters");
    messages.warnOf(
        tally.bounded(),
        "%,d fits have a parameter at one of its bounds, which has no standard error");
    String fitted =
        input.group().isEmpty()
            ? ""
            : String.format(
                Locale.ROOT,
                "%,d of %,d groups with ",
                tally.groups() - tally.failed(),
                tally.groups());
    messages.result(
        "Fitted %s%,d rows, of which %,d are outliers", fitted, tally.rows(), tally.outliers());
  }

  /** Takes (name, estimate, standard error). */
  private void show(Row parameter) {
    messages.result(
        "  %s = %.10g%s",
        parameter.get(0),
        parameter.get(1),
        parameter.isNullAt(2)
            ? ""
            : String.format(Locale.ROOT, " +- %.4g", parameter.getDouble(2)));
  }
}
