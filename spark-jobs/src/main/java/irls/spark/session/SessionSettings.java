package irls.spark.session;

import irls.core.solve.Require;
import java.io.File;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The default settings of a session that a command starts. The user's settings take precedence. */
final class SessionSettings {
  private static final String MASTER = "spark.master";
  private static final String THREADS = "local(\\[.+\\])?";

  /** The masters that need more than Spark's core, and a class of what they need. */
  private static final Map<String, String> MANAGERS =
      Map.of(
          "yarn", "org.apache.spark.scheduler.cluster.YarnClusterManager",
          "k8s", "org.apache.spark.scheduler.cluster.k8s.KubernetesClusterManager");

  private static final Pattern METASTORE_SETTING =
      Pattern.compile("spark\\..*(hive\\.metastore\\.|javax\\.jdo\\.option\\.).*");

  /**
   * The compiler and page settings of {@code scripts/launcher.options}, which gives the reasons. No
   * collector is chosen, because a JVM fails to start if its environment names another one.
   */
  private static final String EXECUTOR_OPTIONS =
      String.join(
          " ",
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:+UseTransparentHugePages",
          "-XX:FreqInlineSize=100",
          "-XX:InlineSmallCode=1000",
          "-XX:Tier4InvocationThreshold=60000",
          "-XX:Tier4MinInvocationThreshold=3000",
          "-XX:Tier4CompileThreshold=150000",
          "-XX:Tier3BackEdgeThreshold=7000",
          "-XX:Tier4BackEdgeThreshold=15000");

  private SessionSettings() {}

  static SparkConf of(Optional<String> master, Map<String, String> settings) {
    SparkConf conf = new SparkConf();
    boolean submitted = conf.contains(MASTER);
    settings.forEach(conf::set);
    master.ifPresent(conf::setMaster);
    conf.setIfMissing(MASTER, "local[*]")
        .setIfMissing("spark.app.name", "irls")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        // Otherwise Spark does not split a hot key in a join whose result is cached.
        .setIfMissing("spark.sql.optimizer.canChangeCachedPlanOutputPartitioning", "true");
    requireMaster(conf.get(MASTER));
    if (conf.get(MASTER).matches(THREADS)) {
      // Otherwise a task that runs out of memory kills this JVM before the error can be reported.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    } else if (!conf.contains("spark.executor.defaultJavaOptions")) {
      conf.setIfMissing("spark.executor.extraJavaOptions", EXECUTOR_OPTIONS);
    }
    if (hasMetastore(conf) && isPresent("org.apache.spark.sql.hive.HiveExternalCatalog")) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
    if (conf.getBoolean("spark.kryo.registrationRequired", false)) {
      conf.set(
          "spark.kryo.registrator",
          StringUtils.stripStart(
              conf.get("spark.kryo.registrator", "") + "," + IrlsRegistrator.class.getName(), ","));
    }
    return submitted ? conf : embedded(conf);
  }

  /** Adds what {@code spark-submit} would, and what suits one machine. */
  private static SparkConf embedded(SparkConf conf) {
    String master = conf.get(MASTER);
    conf.setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.driver.maxResultSize", "0")
        // Otherwise every class of a generated query is first asked for over RPC.
        .setIfMissing("spark.sql.artifact.isolation.enabled", "false");
    if (!master.matches(THREADS)) {
      conf.setIfMissing(
          "spark.jars", String.join(",", JavaSparkContext.jarOfClass(SessionSettings.class)));
    }
    if (master.startsWith("local")) { // Factors do not compress, and here they cross no network.
      conf.setIfMissing("spark.shuffle.compress", "false");
    }
    if (master.matches("local.*|spark://(localhost|127\\.[\\d.]+):\\d+")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.executorEnv.SPARK_LOCAL_IP", "127.0.0.1")
          .setIfMissing(
              "spark.sql.shuffle.partitions", "" + 4 * Runtime.getRuntime().availableProcessors());
    }
    return conf;
  }

  private static void requireMaster(String master) {
    Require.that(
        master.matches(THREADS + "|local-cluster\\[.+\\]|yarn|\\w+://.+"),
        "'%s' is not a Spark master such as local[4] or spark://host:7077",
        master);
    String manager = MANAGERS.get(StringUtils.substringBefore(master, ":"));
    Require.that(
        manager == null || isPresent(manager),
        "this Spark cannot reach the master '%s'; give the jar to your cluster's spark-submit",
        master);
  }

  /**
   * Returns whether a Hive metastore is configured, or Hive's default one exists: a Derby database
   * in the working folder.
   */
  private static boolean hasMetastore(SparkConf conf) {
    return Thread.currentThread().getContextClassLoader().getResource("hive-site.xml") != null
        || Stream.of(conf.getAll())
            .anyMatch(setting -> METASTORE_SETTING.matcher(setting._1()).matches())
        || new File("metastore_db").isDirectory();
  }

  private static boolean isPresent(String name) {
    return Thread.currentThread()
            .getContextClassLoader()
            .getResource(name.replace('.', '/') + ".class")
        != null;
  }
}
