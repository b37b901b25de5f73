package irls.spark.study;

import irls.spark.io.Boxed;
import irls.spark.study.Backlog.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Function1;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.runtime.BoxedUnit;

/** Runs batches as Spark jobs that overlap, and yields each task's outcomes as soon as it ends. */
final class Dispatcher implements AutoCloseable {
  private final JavaSparkContext context;
  private final Rules rules;
  private final BlockingQueue<Done> arrivals = new LinkedBlockingQueue<>();
  private final List<FutureAction<BoxedUnit>> jobs = new ArrayList<>();
  private int running;

  /** A batch's outcomes, and the time it took with its instances and traces. */
  record Done(List<Outcome> outcomes, double seconds) implements Serializable {}

  private record Task(List<Batch> batches, Rules rules)
      implements Function1<Iterator<Integer>, Boxed<Done>>, Serializable {
    @Override
    public Boxed<Done> apply(Iterator<Integer> partition) {
      Batch batch = batches.get(partition.next());
      long start = System.nanoTime();
      List<Outcome> outcomes =
          Arrays.stream(batch.trials())
              .mapToObj(trial -> Trial.run(batch.cell(), trial, rules))
              .toList();
      return new Boxed<>(new Done(outcomes, (System.nanoTime() - start) / 1e9));
    }
  }

  Dispatcher(JavaSparkContext context, Rules rules) {
    this.context = context;
    this.rules = rules;
  }

  int cores() {
    return context.defaultParallelism();
  }

  /** Returns the number of batches submitted and not yet taken back. */
  int running() {
    return running;
  }

  @SuppressWarnings("deprecation") // its successor is not in Scala 2.12
  void submit(List<Batch> batches) {
    if (batches.isEmpty()) {
      return;
    }
    List<Integer> indices = IntStream.range(0, batches.size()).boxed().toList();
    running += batches.size();
    jobs.add(
        context
            .sc()
            .submitJob(
                context.parallelize(indices, indices.size()).rdd(),
                new Task(batches, rules),
                JavaConverters.asScalaBuffer(List.<Object>copyOf(indices)).toList(),
                (index, done) -> {
                  arrivals.add(done.value());
                  return BoxedUnit.UNIT;
                },
                () -> BoxedUnit.UNIT));
  }

  /** Waits briefly, and returns the batches that have ended. Throws if Spark has given up a job. */
  List<Done> poll() {
    List<Done> ended = new ArrayList<>();
    try {
      Done first = arrivals.poll(200, TimeUnit.MILLISECONDS);
      if (first == null) {
        // Only now that nothing is waiting to be saved: get throws a failed job's cause.
        jobs.stream().filter(FutureAction::isCompleted).forEach(job -> job.value().get().get());
        return ended;
      }
      ended.add(first);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
    arrivals.drainTo(ended);
    running -= ended.size();
    jobs.removeIf(job -> job.isCompleted() && job.value().get().isSuccess());
    return ended;
  }

  @Override
  public void close() {
    if (!context.sc().isStopped()) {
      jobs.stream().filter(job -> !job.isCompleted()).forEach(FutureAction::cancel);
    }
  }
}
