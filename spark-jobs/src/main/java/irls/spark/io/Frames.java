package irls.spark.io;

import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Keeps users' names and paths from being read as Spark's expressions and globs. */
public final class Frames {
  private Frames() {}

  /** Returns the column with exactly this name, dots and backticks included. */
  public static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Reads the Parquet table at exactly this path. */
  public static Dataset<Row> read(SparkSession spark, Path table) {
    return ParquetTable.load(spark, Locations.literal(table), Locations.name(table));
  }
}
