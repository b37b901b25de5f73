package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.spark.cli.EntryOptions.Source;
import irls.spark.completion.CompletionModel;
import irls.spark.completion.HmIrlsMethod;
import irls.spark.completion.IndexedMatrix;
import irls.spark.completion.Method;
import irls.spark.completion.ModelStore;
import irls.spark.completion.SavedState;
import irls.spark.completion.Score;
import irls.spark.io.Folder;
import irls.spark.io.StagedResult;
import irls.spark.io.Summary;
import irls.spark.io.Tables;
import irls.spark.io.Traces;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls complete}. */
@Command(
    name = "complete",
    description = "Fits a low-rank model to a table of (row id, column id, value).")
final class Complete extends Job {
  @Parameters(
      paramLabel = "INPUT",
      description = "Parquet, delimited text or Matrix Market: a file, a folder or a glob.")
  private String input;

  @Option(
      names = "--test",
      paramLabel = "FILE",
      order = 10,
      description = "Held-out entries to score the model on.")
  private Optional<String> test = Optional.empty();

  @Option(
      names = "--warm-start",
      paramLabel = "MODEL",
      order = 11,
      description = "Start from an earlier result, whose method and rank are then the defaults.")
  private Optional<String> warmStart = Optional.empty();

  @Option(
      names = "--checkpoint-seconds",
      paramLabel = "S",
      order = 22,
      description = "How often to save the state that a rerun resumes from. Default: 120.")
  private int checkpointSeconds = 120;

  @Mixin private MethodOptions methods;
  @Mixin private EntryOptions entries;
  @Mixin private BlockOptions blocks;
  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  private final ObjectNode summary = Summary.of("complete");

  @Override
  void run(Console console) {
    Tables tables = text.tables(spark);
    Optional<CompletionModel> earlier =
        warmStart.map(
            model ->
                ModelStore.load(
                    ModelStore.find(Folder.at(model, tables.hadoop())), spark.session()));
    earlier.ifPresent(methods::follow);
    Method method = methods.method();
    Require.atLeast("--checkpoint-seconds", checkpointSeconds, 0);
    Source train = entries.open(input, tables, List.of(), console);
    Optional<Source> heldOut =
        test.map(file -> entries.openHeldOut(file, tables, train.columns().names(), console));
    try (StagedResult result = output.stage("complete", tables.hadoop())) {
      Folder folder = result.folder();
      Folder scratch = folder.child("checkpoints");
      SavedState saved;
      try (IndexedMatrix data = blocks.index(train, methods.rank(), scratch)) {
        blocks.account(train, data, console);
        describe(method, data, console);
        saved = checkpoints(data, console);
        fit(
            method,
            data,
            new Method.Course(train.columns().names(), earlier, saved, console::iteration),
            folder,
            console);
        summary.put("resumed", saved.resumed());
      }
      scratch.delete();
      heldOut.ifPresent(
          source ->
              score(ModelStore.load(folder.child("model"), spark.session()), source, console));
      output.publishWithReport(result, summary, spark.session(), console);
      saved.discard();
    }
    console.result("Wrote %s", output.location);
  }

  private SavedState checkpoints(IndexedMatrix data, Console console) {
    Folder target = output.folder(spark.hadoop());
    ObjectNode deciding = summary.deepCopy();
    ((ObjectNode) deciding.get("settings")).remove(List.of("input", "test", "engine"));
    Versions.addTo(deciding);
    return new SavedState(
        target.parent().child(target.path().getName() + ".checkpoint"),
        data.matrix(),
        deciding.toString(),
        Duration.ofSeconds(checkpointSeconds),
        line -> console.progress("%s", line));
  }

  private void describe(Method method, IndexedMatrix data, Console console) {
    BlockMatrix matrix = data.matrix();
    String engine = data.engine().name().toLowerCase(Locale.ROOT);
    ObjectNode settings =
        summary
            .putObject("settings")
            .put("input", input)
            .put("test", test.orElse(null))
            .put("warm_start", warmStart.orElse(null))
            .put("weight_col", entries.weight.orElse(null))
            .put("method", methods.name())
            .put("rank", methods.rank())
            .put("duplicates", blocks.duplicates.name().toLowerCase(Locale.ROOT))
            .put("engine", engine)
            .put("partitions", matrix.rows().blocks());
    new TreeMap<>(method.settings()).forEach(settings::putPOJO);
    summary
        .put("seed", methods.seed)
        .put("rows", matrix.rows().size())
        .put("columns", matrix.columns().size())
        .put("entries", matrix.values().count())
        .put("missing_values", data.missing())
        .put("duplicates", matrix.repeats().count());
    console.progress(
        "%,d entries in %,d rows and %,d columns; %s on the %s engine",
        matrix.values().count(),
        matrix.rows().size(),
        matrix.columns().size(),
        methods.name(),
        engine);
  }

  private void fit(
      Method method, IndexedMatrix data, Method.Course course, Folder folder, Console console) {
    long start = System.nanoTime();
    Result<Method.Fit> result = method.fit(data, course);
    double seconds = (System.nanoTime() - start) / 1e9;
    console.warnIfCutShort(result);

    Method.Fit fit = result.estimate();
    double rmse = fit.trainRmse().getAsDouble();
    ModelStore.save(fit.model(), folder.child("model"));
    Traces.write(folder, result.trace(), output.format);
    summary
        .put("rank", fit.model().rank())
        .put("stop_reason", result.stopReason().label())
        .put("iterations", result.iterations())
        .put("fit_seconds", seconds)
        .put("train_rmse", rmse);
    console.result(
        "Fitted %s of rank %d to %,d entries in %.1f s (%d iterations). %s",
        methods.name(),
        fit.model().rank(),
        data.matrix().values().count(),
        seconds,
        result.iterations(),
        result.stopReason().sentence());
    console.result("Training RMSE %.7g", rmse);
    fit.findings().forEach((name, table) -> report(name, table, folder, console));
  }

  private void report(String finding, Dataset<Row> table, Folder folder, Console console) {
    long count = table.count();
    summary.put(finding, count);
    if (finding.equals(HmIrlsMethod.OUTLIERS)) {
      console.result("%,d entries are outliers, listed in '%s'", count, finding);
    } else if (count > 0) {
      console.warn(
          "%,d rows and columns have fewer entries than the rank and cannot be determined; see '%s'",
          count, finding);
    } else {
      return;
    }
    folder.writeTable(finding, table, output.format);
  }

  private void score(CompletionModel model, Source source, Console console) {
    Score score = Score.of(model, source.read());
    summary
        .put("test_entries", score.entries())
        .put("test_missing_values", score.missing())
        .put("test_cold", score.cold())
        .put("test_unpredicted", score.unpredicted())
        .put("test_rmse", score.rmse().orElse(null));
    score.coverage().ifPresent(share -> summary.put("test_coverage_90", share));
    if (score.missing() > 0) {
      console.warn("skipped %,d test rows without a value", score.missing());
    }
    Predict.warnOfCold(score.entries(), score.cold(), score.unpredicted(), console);
    score
        .rmse()
        .ifPresent(
            rmse ->
                console.result(
                    "Test RMSE %.4g on %,d entries", rmse, score.entries() - score.unpredicted()));
    score
        .coverage()
        .ifPresent(
            share ->
                console.result(
                    "%.1f%% of the test values lie inside the 90%% interval", 100 * share));
  }
}
