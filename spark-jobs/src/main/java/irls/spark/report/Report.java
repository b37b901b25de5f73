package irls.spark.report;

import com.fasterxml.jackson.databind.JsonNode;
import irls.spark.io.result.Folder;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/** Writes the report of a result from its stored tables, so that it can be written again later. */
public final class Report {
  public static final String FILE = "report.html";

  private Report() {}

  public static void write(Folder result, JsonNode summary, Supplier<SparkSession> spark) {
    Page page =
        summary.path("command").asText().equals("sweep")
            ? new StudyPage(result, summary, spark.get()).page()
            : RunPage.of(result, summary, spark);
    page.writeTo(result);
  }
}
