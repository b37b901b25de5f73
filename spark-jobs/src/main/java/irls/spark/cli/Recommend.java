package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.completion.CompletionModel;
import irls.spark.completion.Recommendations;
import irls.spark.io.StagedResult;
import irls.spark.io.Summary;
import irls.spark.io.Tables;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
    ObjectNode summary = Summary.of("recommend");
    try (StagedResult result = output.stage("recommend", tables.hadoop())) {
      CompletionModel model = stored.load(tables, summary, console);
      ((ObjectNode) summary.get("settings")).put("top", top).put("include_seen", includeSeen);
      Dataset<Row> lists = best.forRows(model, model.rows().table()).cache();
      try {
        Dataset<Row> table = Recommendations.flatten(lists, model);
        long count = table.count();
        result.folder().writeTable("recommendations", table, output.format);
        result.publish(
            output.finish(
                summary.put("rows", lists.count()).put("recommendations", count), console));
        console.result(
            "Wrote %,d recommendations for %,d rows to %s",
            count, summary.get("rows").asLong(), output.location);
      } finally {
        lists.unpersist();
      }
    }
  }
}
