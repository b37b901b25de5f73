package irls.spark.completion;

/** Where a completion is solved. */
public enum Engine {
  /** Threads if the input fits easily in the driver, and executors if not. */
  AUTO,
  /** Threads in the driver's JVM. */
  LOCAL,
  /** Executors. */
  SPARK
}
