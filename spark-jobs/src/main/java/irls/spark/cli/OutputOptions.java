package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.io.Folder;
import irls.spark.io.StagedResult;
import irls.spark.io.TableFormat;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Option;

/** Where a command's result goes, and in what form. */
final class OutputOptions {
  private final long start = System.nanoTime();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      order = 0,
      description = "The folder for the result.")
  String location;

  @Option(
      names = "--format",
      paramLabel = "parquet|csv",
      order = 70,
      description = "How result tables are written. Default: parquet.")
  TableFormat format = TableFormat.PARQUET;

  @Option(names = "--overwrite", order = 71, description = "Replace an earlier result in DIR.")
  boolean overwrite;

  StagedResult stage(String command, Configuration hadoop) {
    return StagedResult.at(Folder.at(location, hadoop), command, overwrite);
  }

  /** Adds what every summary has. */
  ObjectNode finish(ObjectNode summary, Console console) {
    console.warnings().forEach(summary.putArray("warnings")::add);
    Versions.addTo(summary);
    return summary.put("seconds", (System.nanoTime() - start) / 1e9);
  }
}
