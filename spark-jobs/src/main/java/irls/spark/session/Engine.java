package irls.spark.session;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.ThreadBlocks;

/** Where a completion is solved. */
public enum Engine {
  /** Threads if the input fits easily in the driver, and executors if not. */
  AUTO,
  /** Threads in the driver's JVM. */
  LOCAL,
  /** Executors. */
  SPARK;

  /** Brings blocks that are on the executors to this engine. */
  public <T> Blocks<T> take(Blocks<T> onSpark) {
    return this == LOCAL ? ThreadBlocks.of(onSpark.collect()) : onSpark;
  }
}
