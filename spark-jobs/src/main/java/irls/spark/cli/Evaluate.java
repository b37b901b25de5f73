package irls.spark.cli;

import irls.core.solve.Require;
import irls.spark.completion.ModelJobs;
import irls.spark.completion.evaluation.ListScores;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Recommendations;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls evaluate}. */
@Command(
    name = "evaluate",
    description = "Scores a model's predictions and lists on held-out entries, beside a baseline.")
final class Evaluate extends Job {
  @Mixin private ModelOptions stored;

  @Parameters(
      index = "1",
      paramLabel = "TEST",
      description = "Entries that the model was not fitted to. Their values are optional.")
  private String test;

  @Option(
      names = "--top",
      paramLabel = "K",
      order = 1,
      description = "The length of the lists. Default: ${DEFAULT-VALUE}.")
  private int top = ListScores.USUAL_TOP;

  @Option(
      names = "--min-value",
      paramLabel = "V",
      order = 2,
      description = "The least value of an entry that a list should have. Default: the model's.")
  private Optional<Double> minValue = Optional.empty();

  @Mixin private InputOptions text;
  @Mixin private ReportOptions output;

  @Override
  void run(Console console) {

    Require.between("--top", top, 1, Recommendations.LONGEST);
    Tables tables = text.tables(spark);
    try (StagedResult result = output.stage("evaluate", tables.hadoop())) {
      Output into = output.into(result, "evaluate", console);
      CompletionModel model = stored.load(tables, into, console);
      into.settings().put("test", test).put("top", top).put("min_value", minValue.orElse(null));
      new ModelJobs(model, spark, into)
          .evaluate(
              stored.entries.reader(tables, console).heldOut().open(test, model.names(), false),
              top,
              minValue);
      output.publishWithReport(result, into.summary(), spark, console);
    }
    console.result("Wrote %s", output.location);
  }
}
