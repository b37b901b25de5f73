package irls.spark.study;

import irls.spark.catalog.Catalog;
import irls.spark.io.Boxed;
import irls.spark.study.Backlog.TrialBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.lang3.function.Failable;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.FutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Function0;
import scala.Function1;
import scala.Function2;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.runtime.BoxedUnit;

/**
 * Runs batches as the tasks of overlapping Spark jobs. Each task's result is delivered when the
 * task ends, without waiting for its job.
 */
final class SparkDispatcher implements Dispatcher {
  private final JavaSparkContext context;
  private final Rules rules;
  private final Broadcast<Boxed<Catalog>> catalog;
  private final BlockingQueue<BatchResult> arrivals = new LinkedBlockingQueue<>();
  private final List<FutureAction<?>> jobs = new ArrayList<>();

  private record BatchTask(List<TrialBatch> batches, Broadcast<Boxed<Catalog>> catalog, Rules rules)
      implements Function1<Iterator<Integer>, Boxed<BatchResult>>, Serializable {
    @Override
    public Boxed<BatchResult> apply(Iterator<Integer> partition) {
      return new Boxed<>(
          BatchResult.of(batches.get(partition.next()), catalog.value().value(), rules));
    }
  }

  SparkDispatcher(JavaSparkContext context, Study study) {
    this.context = context;
    this.rules = study.rules();
    this.catalog = context.broadcast(new Boxed<>(study.catalog()));
  }

  @Override
  public int cores() {
    return context.defaultParallelism();
  }

  @Override
  @SuppressWarnings("deprecation") // the replacement of JavaConverters is not in Scala 2.12
  public void submit(List<TrialBatch> batches) {
    if (batches.isEmpty()) {
      return;
    }
    List<Integer> indices = IntStream.range(0, batches.size()).boxed().toList();
    Function2<Object, Boxed<BatchResult>, BoxedUnit> eachTask =
        (index, done) -> {
          arrivals.add(done.value());
          return BoxedUnit.UNIT;
        };
    Function0<BoxedUnit> whenDone = () -> BoxedUnit.UNIT;
    Object[] arguments = {
      context.parallelize(indices, indices.size()).rdd(),
      new BatchTask(batches, catalog, rules),
      JavaConverters.asScalaBuffer(indices).toList(),
      eachTask,
      whenDone
    };
    // The call is reflective, because the list parameter has different types in Scala 2.12 and
    // 2.13.
    jobs.add(
        (FutureAction<?>)
            Failable.get(() -> MethodUtils.invokeMethod(context.sc(), "submitJob", arguments)));
  }

  @Override
  public List<BatchResult> poll() throws InterruptedException {
    BatchResult first = arrivals.poll(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
    if (first == null) {
      // Failed jobs are checked only when no results are waiting, so that none is lost. The last
      // get() throws the cause of a failure.
      jobs.stream().filter(FutureAction::isCompleted).forEach(job -> job.value().get().get());
      return List.of();
    }
    List<BatchResult> ended = new ArrayList<>(List.of(first));
    arrivals.drainTo(ended);

    jobs.removeIf(job -> job.isCompleted() && job.value().get().isSuccess());
    return ended;
  }

  @Override
  public void close() {
    if (!context.sc().isStopped()) {
      jobs.stream().filter(job -> !job.isCompleted()).forEach(FutureAction::cancel);
      catalog.destroy();
    }
  }
}
