package irls.spark.completion.index;

import irls.core.completion.blocks.Duplicates;
import irls.spark.completion.engine.Engine;

/**
 * How to cut entries into blocks.
 *
 * @param partitions the number of blocks, or 0 to suit the cores and the size
 */
public record IndexOptions(Engine engine, int partitions, Duplicates duplicates) {
  public static final int MAX_PARTITIONS = 4096;
}
