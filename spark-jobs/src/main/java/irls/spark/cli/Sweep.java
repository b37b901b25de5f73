package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Require;
import irls.spark.io.Folder;
import irls.spark.io.StagedResult;
import irls.spark.io.Summary;
import irls.spark.report.Report;
import irls.spark.study.CostEstimate;
import irls.spark.study.Grid;
import irls.spark.study.Journal;
import irls.spark.study.Outcome;
import irls.spark.study.Replay;
import irls.spark.study.Rules;
import irls.spark.study.Study;
import irls.spark.study.StudyFile;
import irls.spark.study.StudyRun;
import irls.spark.study.StudyTables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls sweep}. */
@Command(
    name = "sweep",
    description = "Runs a Monte Carlo study, or the trials of it that DIR lacks.")
final class Sweep extends Job {
  private static final int LISTED_CELLS = 200;
  private static final List<String> PRODUCTS =
      List.of(
          "trials",
          "trials.csv",
          "cells",
          "cells.csv",
          "traces",
          "traces.csv",
          "charts",
          Report.FILE);

  @Parameters(paramLabel = "STUDY.yaml", description = "The study file.")
  private String file;

  @Option(
      names = "--dry-run",
      order = 1,
      description = "Print the grid and an estimate of its cost.")
  private boolean dryRun;

  @Option(
      names = "--replay",
      paramLabel = "TRIAL",
      order = 2,
      description = "Run one trial alone, into DIR/replays.")
  private Optional<Integer> replay = Optional.empty();

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      order = 3,
      description = "Which cell to replay; may be repeated.")
  private Map<String, String> where = new LinkedHashMap<>();

  @Option(
      names = "--instance",
      order = 4,
      description = "Write the replayed instance as Matrix Market files.")
  private boolean instance;

  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Require.that(
        replay.isPresent() || (where.isEmpty() && !instance),
        "--where and --instance need --replay");
    Study study = StudyFile.read(file, spark.hadoop());
    if (dryRun) {
      estimate(study, console);
    } else if (replay.isPresent()) {
      replay(Replay.of(study, replay.get(), where), console);
    } else {
      sweep(study, console);
    }
  }

  private void sweep(Study study, Console console) {
    Folder folder = output.folder(spark.hadoop());
    try (StagedResult result = StagedResult.within(folder, PRODUCTS)) {
      Journal journal = Journal.open(folder, study, output.overwrite);
      console.progress(
          "%s: %,d trials in %,d cells", study.name(), study.totalTrials(), study.cells().size());
      StudyRun.Effort effort =
          StudyRun.complete(
              study, journal, spark.session(), new ProgressBar(console, study.totalTrials()));

      long ran = effort.trials();
      Grid grid = Grid.of(study);
      List<Row> cells =
          StudyTables.write(grid, journal, spark.session(), result.folder(), output.format);
      long errors = cells.stream().mapToLong(cell -> cell.<Long>getAs("errors")).sum();
      if (errors > 0) {
        console.warn(
            "%,d trials ended in an error or at the time limit; the report lists them", errors);
      }
      ObjectNode summary =
          summary(grid)
              .put("trials_run", ran)
              .put("errors", errors)
              .put("run_seconds", effort.seconds())
              .put("busy_seconds", effort.busySeconds());
      output.publishWithReport(result, summary, spark.session(), console);
      console.result("Ran %,d trials; %,d were already done", ran, study.totalTrials() - ran);
      tally(cells, console);
    }
    console.result("Wrote %s", folder.child(Report.FILE));
  }

  private ObjectNode summary(Grid grid) {
    Rules rules = grid.study().rules();
    ObjectNode summary =
        Summary.of("sweep").put("name", grid.study().name()).put("seed", rules.seed());
    summary
        .putObject("settings")
        .put("study", file)
        .put("success", rules.success())
        .put("time_limit", rules.timeLimit())
        .put("traces", rules.traces());
    grid.problem().stream()
        .map(Grid.Column::name)
        .forEach(summary.putArray("problem_columns")::add);
    grid.solver().stream().map(Grid.Column::name).forEach(summary.putArray("solver_columns")::add);
    return summary
        .put("axis", grid.axis().map(Grid.Column::name).orElse(null))
        .put("stop_reason", "completed")
        .put("cells", grid.study().cells().size())
        .put("trials", grid.study().totalTrials());
  }

  private static void tally(List<Row> cells, Console console) {
    Map<String, long[]> bySolver = new LinkedHashMap<>();
    for (Row cell : cells) {
      long[] counts = bySolver.computeIfAbsent(cell.getAs("solver"), solver -> new long[2]);
      counts[0] += cell.<Long>getAs("successes");
      counts[1] += cell.<Long>getAs("trials");
    }
    bySolver.entrySet().stream()
        .limit(20)
        .forEach(
            solver ->
                console.result(
                    "%,8d of %,d succeeded: %s",
                    solver.getValue()[0], solver.getValue()[1], solver.getKey()));
  }

  private static void estimate(Study study, Console console) {
    study.cells().stream()
        .limit(LISTED_CELLS)
        .forEach(cell -> console.result("%s  %s", cell.id(), cell.describe()));
    if (study.cells().size() > LISTED_CELLS) {
      console.result("and %,d more", study.cells().size() - LISTED_CELLS);
    }
    console.result("%,d trials in %,d cells", study.totalTrials(), study.cells().size());
    CostEstimate cost = CostEstimate.of(study);
    cost.secondsByMethod()
        .forEach(
            (method, seconds) -> console.result("%10s  %s", ProgressBar.duration(seconds), method));
    int cores = Runtime.getRuntime().availableProcessors();
    console.result(
        "Estimated cost, from a few timed trials: %s %s on one core, %s on the %d here",
        cost.isLowerBound() ? "at least" : "about",
        ProgressBar.duration(cost.seconds()),
        ProgressBar.duration(cost.seconds() / cores),
        cores);
  }

  private void replay(Replay trial, Console console) {
    Folder target =
        output
            .folder(spark.hadoop())
            .child("replays")
            .child(trial.cell().id() + "-" + trial.trial());
    try (StagedResult result = StagedResult.at(target, "replay", true)) {
      ObjectNode summary = Summary.of("replay");
      Outcome outcome = trial.run(result.folder(), summary);
      outcome
          .trace()
          .forEach(
              at ->
                  console.progress(
                      "iteration %4d  error %.4e  residual %.4e",
                      at.iteration(), at.relativeError(), at.residual()));
      if (instance) {
        trial.writeInstance(result.folder());
      }
      result.publish(output.finish(summary, console));
      console.result("Trial %d of %s", trial.trial(), trial.cell().describe());
      console.result(
          "Relative error %s after %d iterations: %s",
          outcome.relativeError(),
          outcome.iterations(),
          outcome.error() == null ? outcome.stopReason() : outcome.error());
    }
    console.result("Wrote %s", target);
  }
}
