package irls.benchmarks;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The Spark that every contender gets. */
final class Sessions {
  static final String TWO_CORES = "local[2]";

  private Sessions() {}

  static SparkSession start(String master) {
    SparkSession spark =
        SparkSession.builder()
            .master(master)
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.sql.shuffle.partitions", 4)
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .getOrCreate();
    // ALS overflows the stack on long runs without it.
    spark.sparkContext().setCheckpointDir(Processes.HOME.resolve("target/checkpoints").toString());
    return spark;
  }

  static Dataset<Row> cached(SparkSession spark, Path table) {
    Dataset<Row> rows = spark.read().parquet(table.toString()).cache();
    rows.count();
    return rows;
  }
}
