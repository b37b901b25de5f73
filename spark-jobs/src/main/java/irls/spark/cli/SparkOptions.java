package irls.spark.cli;

import irls.core.solve.BadInputException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Option;

/** The options that say where Spark runs, and the session, which starts when first asked for. */
final class SparkOptions implements AutoCloseable {
  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 90,
      description = "The Spark master. Default: spark-submit's, or all cores of this machine.")
  private String master;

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

  private SparkSession session;
  private boolean owned;

  boolean verbose() {
    return verbose;
  }

  void configureLogging() {
    // Spark installs its own configuration at its first message, unless that moment has passed.
    new SparkConf(false).initializeLogIfNecessary(false, true);
    String name = verbose ? "verbose.properties" : "quiet.properties";
    Configurator.reconfigure(URI.create(SparkOptions.class.getResource(name).toString()));
    System.setProperty("java.util.logging.SimpleFormatter.format", "note: %5$s%n");
  }

  Configuration hadoop() {
    return SparkSession.getDefaultSession().isDefined()
        ? SparkSession.getDefaultSession().get().sparkContext().hadoopConfiguration()
        : SparkHadoopUtil.get().newConfiguration(configuration());
  }

  SparkSession session() {
    if (session == null) {
      owned = SparkSession.getDefaultSession().isEmpty();
      session = owned ? start(configuration()) : SparkSession.getDefaultSession().get();
    }
    return session;
  }

  private static SparkSession start(SparkConf conf) {
    if (!conf.get("spark.master")
        .matches("local(\\[.+\\])?|local-cluster\\[.+\\]|yarn|\\w+://.+")) {
      throw new BadInputException(
          "'"
              + conf.get("spark.master")
              + "' is not a Spark master such as local[4], spark://host:7077 or yarn");
    }
    return SparkSession.builder().config(conf).getOrCreate();
  }

  private SparkConf configuration() {
    SparkConf conf = new SparkConf();
    boolean embedded = !conf.contains("spark.master");
    settings.forEach(conf::set);
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]")
        .setIfMissing("spark.app.name", "irls")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        // Spark refuses pandas's timestamps otherwise, even in a column that we do not read.
        .setIfMissing("spark.sql.legacy.parquet.nanosAsLong", "true");
    if (embedded) {
      conf.setIfMissing("spark.ui.enabled", "false")
          .setIfMissing("spark.driver.maxResultSize", "0");
      if (!conf.get("spark.master").matches("local(\\[.+\\])?")) {
        conf.setIfMissing("spark.jars", String.join(",", JavaSparkContext.jarOfClass(Main.class)));
      }
      if (conf.get("spark.master").matches("local.*|spark://(localhost|127\\.[\\d.]+):\\d+")) {
        conf.setIfMissing("spark.driver.host", "127.0.0.1")
            .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
            .setIfMissing("spark.executorEnv.SPARK_LOCAL_IP", "127.0.0.1")
            .setIfMissing(
                "spark.sql.shuffle.partitions",
                "" + 4 * Runtime.getRuntime().availableProcessors());
      }
    }
    return conf;
  }

  @Override
  public void close() {
    if (owned && session != null) {
      session.stop();
    }
  }
}
