package irls.spark.io;

import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The tables that Spark keeps for one job, until this is closed. */
public final class Cache implements AutoCloseable {
  /** The latest comes first, so that none is computed again for one that was made from it. */
  private final Deque<Dataset<Row>> kept = new ArrayDeque<>();

  public Dataset<Row> keep(Dataset<Row> table) {
    kept.push(table.persist());
    return table;
  }

  @Override
  public void close() {
    kept.stream()
        .filter(table -> !table.sparkSession().sparkContext().isStopped())
        .forEach(Dataset::unpersist);
  }
}
