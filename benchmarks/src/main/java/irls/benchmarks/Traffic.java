package irls.benchmarks;

import irls.core.completion.HmIrls;
import irls.core.completion.VariationalIrls;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.SmallSystems;
import irls.core.solve.Iteration;
import irls.spark.completion.Duplicates;
import irls.spark.completion.Engine;
import irls.spark.completion.HmIrlsMethod;
import irls.spark.completion.IndexedMatrix;
import irls.spark.completion.Method;
import irls.spark.completion.VariationalMethod;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/**
 * The bytes that an iteration moves between two executor processes: by the model, and as Spark
 * counts them.
 */
final class Traffic extends SparkListener {
  private static final int BLOCKS = 4;
  private static final int RANK = 10;

  private final SparkSession spark = Sessions.start("local-cluster[2,1,2048]");
  private final AtomicLong moved = new AtomicLong();

  public static void main(String[] arguments) {
    new Traffic().compare(arguments[0]);
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    moved.addAndGet(
        end.taskMetrics().shuffleWriteMetrics().bytesWritten() + end.taskMetrics().resultSize());
  }

  private void compare(String data) {
    spark.sparkContext().addSparkListener(this);
    IndexedMatrix.Options options =
        new IndexedMatrix.Options(Engine.SPARK, BLOCKS, RANK, Duplicates.MEAN, false, false);
    try (IndexedMatrix indexed =
        IndexedMatrix.of(
            data, spark.read().parquet(data + "/train").toDF("row", "column", "value"), options)) {
      BlockMatrix matrix = indexed.matrix();
      double sweep = 8.0 * (2 * RANK + 2) * (partners(matrix) + partners(matrix.transpose()));
      measure(
          "variational",
          new VariationalMethod(VariationalIrls.ofRank(RANK).withMaxIterations(5), true),
          indexed,
          step -> sweep);
      double side = 8.0 * BLOCKS * matrix.columns().size();
      int grams = Pattern.tableWidth(SmallSystems.packedSize(RANK));
      // Of an iteration's passes, two find the spectrum, one brings the Gram matrices, and one
      // nothing.
      measure(
          "hm-irls",
          new HmIrlsMethod(HmIrls.ofRank(RANK).withMaxIterations(5)),
          indexed,
          step -> side * ((step.passes() - 3) * RANK + grams + 2 * (RANK + 4)));
    }
    spark.stop();
  }

  private void measure(
      String name, Method method, IndexedMatrix data, ToDoubleFunction<Iteration> model) {
    method.fit(
        data,
        Method.Course.watchedBy(
            step -> {
              awaitEvents();
              long counted = moved.getAndSet(0);
              if (step.number() > 1) {
                Figures.report(name + "-model", model.applyAsDouble(step));
                Figures.report(name + "-counted", (double) counted);
              }
            }));
  }

  private void awaitEvents() {
    try {
      spark.sparkContext().listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Sums, over the blocks, the number of columns in which a block has entries. */
  private static long partners(BlockMatrix matrix) {
    return matrix
        .blocks()
        .sum(
            block ->
                IntStream.range(0, block.pattern().size())
                    .map(block.pattern()::column)
                    .distinct()
                    .count(),
            Long::sum);
  }
}
