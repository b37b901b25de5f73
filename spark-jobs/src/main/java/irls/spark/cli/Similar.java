package irls.spark.cli;

import irls.spark.completion.ModelJobs;
import irls.spark.completion.index.MatrixSide;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Similarities;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code irls similar}. */
@Command(
    name = "similar",
    description = "Lists the most similar columns of each column, or rows of each row.")
final class Similar extends Job {

  @Mixin private ModelOptions stored;

  @Option(
      names = "--top",
      required = true,
      paramLabel = "K",
      order = 1,
      description = "How many to list for each.")
  private int top;

  @Option(
      names = "--side",
      paramLabel = "columns|rows",
      order = 2,
      description = "What to compare. Default: columns.")
  private MatrixSide side = MatrixSide.COLUMNS;

  @Mixin private InputOptions text;
  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Similarities nearest = new Similarities(top);
    Tables tables = text.tables(spark);
    try (StagedResult result = output.stage("similar", tables.hadoop())) {
      Output into = output.into(result, "similar", console);
      CompletionModel model = stored.load(tables, into, console);
      String kind = side.plural();
      into.settings().put("top", top).put("side", kind);
      new ModelJobs(model, spark, into).similar(nearest, side);
      tables.markers().report(console);
      result.publish(output.finish(into.summary(), console));
      console.result(
          "Wrote lists for %,d %s to %s",
          into.summary().get("ids").asLong(), kind, output.location);
    }
  }
}
