package irls.spark.cli;

import irls.spark.completion.ModelJobs;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Recommendations;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code irls recommend}. */
@Command(name = "recommend", description = "Lists each row's columns with the highest predictions.")
final class Recommend extends Job {
  @Mixin private ModelOptions stored;

  @Option(
      names = "--top",
      required = true,
      paramLabel = "K",
      order = 1,
      description = "How many columns to list for each row.")
  private int top;

  @Option(
      names = "--include-seen",
      order = 2,
      description = "List columns for which the row has an entry too.")
  private boolean includeSeen;

  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Recommendations best = new Recommendations(top, includeSeen);
    Tables tables = text.tables(spark);
    try (StagedResult result = output.stage("recommend", tables.hadoop())) {
      Output into = output.into(result, "recommend", console);
      CompletionModel model = stored.load(tables, into, console);
      into.settings().put("top", top).put("include_seen", includeSeen);
      ModelJobs.recommend(model, best, into);
      result.publish(output.finish(into.summary(), console));
      console.result(
          "Wrote %,d recommendations for %,d rows to %s",
          into.summary().get("recommendations").asLong(),
          into.summary().get("rows").asLong(),
          output.location);
    }
  }
}
