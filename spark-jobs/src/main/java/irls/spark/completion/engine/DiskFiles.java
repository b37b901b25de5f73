package irls.spark.completion.engine;

import irls.spark.io.result.Folder;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.Dependency;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;

/**
 * The shuffle files and checkpoints of one fit. Spark would free them only after a garbage
 * collection on the driver, which may never come, so they are removed as soon as no kept blocks
 * could be computed from them.
 */
final class DiskFiles {
  private final JavaSparkContext context;
  private final Set<Integer> shuffles = new HashSet<>();
  private final Map<Integer, String> checkpoints = new HashMap<>();

  DiskFiles(JavaSparkContext context) {
    this.context = context;
  }

  void addShuffle(RDD<?> shuffled) {
    shuffles.add(((ShuffleDependency<?, ?, ?>) shuffled.dependencies().head()).shuffleId());
  }

  void addCheckpoint(RDD<?> rdd) {
    if (context.getCheckpointDir().isPresent()) {
      checkpoints.put(rdd.id(), context.getCheckpointDir().get() + "/rdd-" + rdd.id());
    }
  }

  /**
   * Removes what is not in the lineage of some blocks. A shuffle that is wanted again after all is
   * computed again.
   */
  void keepOnlyFor(Collection<JavaRDD<?>> kept) {
    Set<Integer> rdds = new HashSet<>();
    Set<Integer> needed = new HashSet<>();
    kept.forEach(blocks -> visit(blocks.rdd(), rdds, needed));
    MapOutputTrackerMaster outputs = (MapOutputTrackerMaster) context.sc().env().mapOutputTracker();
    for (int shuffle : List.copyOf(shuffles)) {
      if (!needed.contains(shuffle)
          && outputs.containsShuffle(shuffle)
          && context.sc().cleaner().isDefined()) {
        context.sc().cleaner().get().doCleanupShuffle(shuffle, false);
        shuffles.remove(shuffle);
      }
    }
    for (int rdd : List.copyOf(checkpoints.keySet())) {
      if (!rdds.contains(rdd)) {
        Folder.at(checkpoints.remove(rdd), context.hadoopConfiguration()).delete();
      }
    }
  }

  private static void visit(RDD<?> rdd, Set<Integer> rdds, Set<Integer> shuffles) {
    if (!rdds.add(rdd.id())) {
      return;
    }
    for (scala.collection.Iterator<Dependency<?>> parents = rdd.dependencies().iterator();
        parents.hasNext(); ) {
      Dependency<?> parent = parents.next();
      if (parent instanceof ShuffleDependency<?, ?, ?> shuffle) {
        shuffles.add(shuffle.shuffleId());
      }
      visit(parent.rdd(), rdds, shuffles);
    }
  }
}
