package irls.benchmarks;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.linalg.SmallSystems;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.spark.completion.index.IndexOptions;
import irls.spark.completion.index.IndexedMatrix;
import irls.spark.completion.method.CompletionMethods;
import irls.spark.completion.method.Start;
import irls.spark.io.Messages;
import irls.spark.io.input.EntrySource;
import irls.spark.session.Cluster;
import irls.spark.session.Engine;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The bytes that an iteration moves between two executor processes: by the model, and as Spark
 * counts them.
 */
final class Traffic extends SparkListener {

  /** More blocks are first summed in groups, which the model of hm-irls leaves out. */
  private static final int SUMMED_ON_THE_DRIVER = 16;

  /** The bytes around each message. */
  private static final int MESSAGE = 130;

  private final SparkSession spark = Sessions.start("local-cluster[2,1,2048]");
  private final AtomicLong moved = new AtomicLong();

  private final int blocks;
  private final int rank;

  private Traffic(int blocks, int rank) {
    this.blocks = blocks;
    this.rank = rank;
  }

  /** Takes the data, the blocks and the rank. */
  public static void main(String[] arguments) {
    new Traffic(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]))
        .compare(arguments[0]);
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    moved.addAndGet(
        end.taskMetrics().shuffleWriteMetrics().bytesWritten() + end.taskMetrics().resultSize());
  }

  private void compare(String data) {
    spark.sparkContext().addSparkListener(this);
    Dataset<Row> entries = Sessions.read(spark, Path.of(data)).toDF("row", "column", "value");
    IndexOptions options = new IndexOptions(Engine.SPARK, blocks, Optional.empty());
    try (IndexedMatrix indexed =
        IndexedMatrix.of(
            EntrySource.of(data, entries),
            options,
            rank,
            Cluster.of(entries.sparkSession()),
            Messages.NONE)) {
      BlockMatrix matrix = indexed.matrix();
      double sweep =
          4.0 * (2 * rank + 3) * (partners(matrix) + partners(matrix.transpose()))
              + MESSAGE * 2.0 * blocks * blocks;
      measure("variational", matrix, step -> sweep);

      if (blocks <= SUMMED_ON_THE_DRIVER) {
        double side = 8.0 * blocks * matrix.columns().size();
        // One pass finds the spectrum, one brings the Gram matrices, and one brings nothing.
        measure(
            "hm-irls",
            matrix,
            step -> side * ((step.passes() - 2) * rank + SmallSystems.packedSize(rank) + rank + 4));
      }
    }
    spark.stop();
  }

  private void measure(String name, BlockMatrix matrix, ToDoubleFunction<Iteration> model) {
    Settings settings = Settings.NONE.with(Key.RANK, rank).with(Key.MAX_ITERATIONS, 3);
    CompletionMethods.find(name)
        .orElseThrow()
        .trainer(settings, 0)
        .fit(
            matrix,
            Start.COLD,
            Listener.watching(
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
