package irls.spark.io.table;

import irls.spark.io.Cursors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A table's rows in pieces, which any thread or task can read without Spark's SQL.
 *
 * @param bytes about the size of their text
 */
public record Pieces(int count, long bytes, Reader reader) implements Serializable {
  private static final long TASK_BYTES = 64 << 20;

  /** Opens one piece. */
  public interface Reader extends Serializable {
    Stream<Row> open(int piece);
  }

  public int tasks(int cores) {
    return (int) Math.min(count, Math.max(2L * cores, bytes / TASK_BYTES));
  }

  /**
   * Cuts the pieces into at most so many runs. A run is its first piece, and the one after its
   * last.
   */
  public List<int[]> runs(int most) {
    int runs = Math.min(count, most);
    return LongStream.range(0, runs)
        .mapToObj(run -> new int[] {(int) (run * count / runs), (int) ((run + 1) * count / runs)})
        .toList();
  }

  public void forEach(int[] run, Consumer<Row> action) {
    for (int piece = run[0]; piece < run[1]; piece++) {
      try (Stream<Row> rows = reader.open(piece)) {
        rows.forEach(action);
      }
    }
  }

  public List<Row> first(int most) {
    List<Row> first = new ArrayList<>();
    for (int piece = 0; piece < count && first.size() < most; piece++) {
      try (Stream<Row> rows = reader.open(piece)) {
        rows.limit(most - first.size()).forEach(first::add);
      }
    }
    return first;
  }

  public JavaRDD<Row> onSpark(SparkSession spark) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return context
        .parallelize(
            IntStream.range(0, count).boxed().toList(), tasks(context.defaultParallelism()))
        .flatMap(
            piece -> {
              Stream<Row> rows = reader.open(piece);
              Iterator<Row> each = rows.iterator();
              return Cursors.iterator(() -> each.hasNext() ? each.next() : null, rows::close);
            });
  }
}
