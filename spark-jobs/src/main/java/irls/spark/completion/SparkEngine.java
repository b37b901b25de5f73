package irls.spark.completion;

import irls.core.completion.blocks.Blocks;
import irls.spark.io.Boxed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/** Owns what one fit caches and broadcasts, and gives it all back when closed. */
final class SparkEngine implements AutoCloseable {
  private static final String CUT_ANCESTORS = "spark.checkpoint.checkpointAllMarkedAncestors";

  private final JavaSparkContext context;
  private final String callersSetting;
  private final Set<JavaRDD<?>> cached = new HashSet<>();

  /** Held weakly, so that Spark's cleaner can drop those that no lineage needs any more. */
  private final Set<Broadcast<?>> shared = Collections.newSetFromMap(new WeakHashMap<>());

  SparkEngine(JavaSparkContext context) {
    this.context = context;
    this.callersSetting = context.getLocalProperty(CUT_ANCESTORS);
    context.setLocalProperty(CUT_ANCESTORS, "true");
  }

  /**
   * Returns one block for each partition, which holds one value. They are computed once and cut
   * from their source, which may be a sample that would come out differently a second time.
   */
  <T> Blocks<T> fix(JavaRDD<Boxed<T>> partitions) {
    return new SparkBlocks<>(this, cache(partitions, true), 0);
  }

  /** Returns any engine's blocks as an RDD of their elements. */
  <T> JavaRDD<T> flatten(Blocks<List<T>> blocks) {
    if (blocks instanceof SparkBlocks<List<T>> onSpark) {
      return onSpark.rdd().flatMap(block -> block.value().iterator());
    }
    List<Boxed<List<T>>> slices = new ArrayList<>();
    int sliceSize = 20_000; // a task carries its slice, and Spark limits the size of a task
    for (List<T> block : blocks.collect()) {
      for (int from = 0; from < block.size(); from += sliceSize) {
        slices.add(
            new Boxed<>(
                new ArrayList<>(block.subList(from, Math.min(block.size(), from + sliceSize)))));
      }
    }
    return context
        .parallelize(slices, Math.max(1, slices.size()))
        .flatMap(slice -> slice.value().iterator());
  }

  <T> JavaRDD<T> cache(JavaRDD<T> rdd, boolean cutLineage) {
    rdd.persist(StorageLevel.MEMORY_AND_DISK());
    cached.add(rdd);
    if (cutLineage && context.getCheckpointDir().isPresent()) {
      rdd.checkpoint();
    } else if (cutLineage) {
      rdd.rdd().localCheckpoint();
    }
    return rdd;
  }

  void release(JavaRDD<?> rdd) {
    if (cached.remove(rdd)) {
      rdd.unpersist(false);
    }
  }

  <T> Broadcast<Boxed<T>> share(T value) {
    Broadcast<Boxed<T>> broadcast = context.broadcast(new Boxed<>(value));
    shared.add(broadcast);
    return broadcast;
  }

  @Override
  public void close() {
    context.setLocalProperty(CUT_ANCESTORS, callersSetting);
    if (!context.sc().isStopped()) {
      List.copyOf(cached).forEach(this::release);
      List.copyOf(shared).forEach(Broadcast::destroy);
    }
    shared.clear();
  }
}
