package irls.spark.cli;

import com.fasterxml.jackson.databind.JsonNode;
import irls.spark.io.result.Contents;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Summary;
import irls.spark.report.Report;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code irls report}. */
@Command(name = "report", description = "Writes a result's report.html and charts again.")
final class WriteReport extends Job {
  @Parameters(paramLabel = "DIR", description = "The output folder of another command.")
  private String location;

  @Override
  void run(Console console) {
    Folder result = Folder.at(location, spark.hadoop());
    JsonNode summary = Summary.read(result);
    Contents.requireOwn(result, List.of("charts"));
    Report.write(result, summary, spark);
    console.result("Wrote %s", result.child(Report.FILE));
  }
}
