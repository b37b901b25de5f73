package irls.spark.cli;

import irls.spark.session.JobSession;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Where Spark runs. */
final class SparkOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 90,
      description = "The Spark master. Default: spark-submit's, or all cores of this machine.")
  private Optional<String> master = Optional.empty();

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      order = 91,
      description = "A Spark setting; may be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--verbose",
      order = 92,
      description = "Show Spark's log, and the stack trace of a failure.")
  private boolean verbose;

  boolean verbose() {
    return verbose;
  }

  JobSession open() {
    return new JobSession(master, settings);
  }
}
