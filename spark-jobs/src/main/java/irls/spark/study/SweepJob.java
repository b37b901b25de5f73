package irls.spark.study;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.io.Messages;
import irls.spark.io.result.Output;
import irls.spark.session.Cluster;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;

/** Runs what a study's journal lacks, and writes its tables. */
public record SweepJob(Study study, Journal journal, Output output) {
  /** What is made again from the journal by each run. */
  public static final List<String> PRODUCTS =
      List.of(
          "trials",
          "trials.csv",
          "cells",
          "cells.csv",
          "traces",
          "traces.csv",
          "superseded",
          "superseded.csv",
          "charts",
          "report.html");

  private static final int LISTED_SOLVERS = 20;

  public void run(Cluster spark, StudyRun.Progress progress) {
    Messages messages = output.messages();
    messages.progress(
        "%s: %,d trials in %,d cells", study.name(), study.totalTrials(), study.cells().size());
    Revisions revisions = Revisions.of(study, journal, spark);
    StudyRun.Effort effort = StudyRun.complete(study, journal, revisions, spark, progress);
    messages.ended("trials");
    Grid grid = Grid.of(study);
    List<Row> cells = new StudyTables(grid, revisions).write(journal, spark, output);
    messages.ended("save");
    long errors = cells.stream().mapToLong(cell -> cell.<Long>getAs("errors")).sum();
    revisions.warn(messages);
    messages.warnOf(
        errors, "%,d trials ended in an error or at the time limit; the report lists them");
    describe(grid);
    output
        .summary()
        .put("trials_run", effort.trials())
        .put("errors", errors)
        .put("run_seconds", effort.seconds())
        .put("busy_seconds", effort.busySeconds());
    messages.result(
        "Ran %,d trials; %,d were already done",
        effort.trials(), study.totalTrials() - effort.trials());
    tally(cells);
  }

  private void describe(Grid grid) {
    Rules rules = study.rules();
    ObjectNode summary = output.summary().put("name", study.name()).put("seed", rules.seed());
    output
        .settings()
        .put("success", rules.success())
        .put("time_limit", rules.timeLimit())
        .put("traces", rules.traces());
    grid.problem().stream()
        .map(Grid.Column::name)
        .forEach(summary.putArray("problem_columns")::add);
    grid.solver().stream().map(Grid.Column::name).forEach(summary.putArray("solver_columns")::add);
    summary
        .put("axis", grid.axis().map(Grid.Column::name).orElse(null))
        .put("stop_reason", "completed")
        .put("cells", study.cells().size())
        .put("trials", study.totalTrials());
  }

  private void tally(List<Row> cells) {
    Map<String, List<Row>> bySolver =
        cells.stream()
            .collect(
                Collectors.groupingBy(
                    cell -> cell.<String>getAs("solver"), LinkedHashMap::new, Collectors.toList()));
    bySolver.entrySet().stream()
        .limit(LISTED_SOLVERS)
        .forEach(
            solver ->
                output
                    .messages()
                    .result(
                        "%,8d of %,d succeeded: %s",
                        total(solver.getValue(), "successes"),
                        total(solver.getValue(), "trials"),
                        solver.getKey()));
  }

  private static long total(List<Row> cells, String column) {
    return cells.stream().mapToLong(cell -> cell.<Long>getAs(column)).sum();
  }
}
