package irls.spark.io;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table that Spark keeps until this is closed. */
public record Cached(Dataset<Row> table) implements AutoCloseable {
  public Cached {
    table.persist();
  }

  @Override
  public void close() {
    if (!table.sparkSession().sparkContext().isStopped()) {
      table.unpersist();
    }
  }
}
