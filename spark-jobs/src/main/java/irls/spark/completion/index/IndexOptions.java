package irls.spark.completion.index;

import irls.core.completion.blocks.Duplicates;
import irls.spark.completion.engine.Engine;
import java.util.Optional;

/**
 * How to cut entries into blocks.
 *
 * @param partitions the number of blocks, or 0 to suit the cores and the size
 * @param given what the user has asked for a repeated pair of ids
 */
public record IndexOptions(Engine engine, int partitions, Optional<Duplicates> given) {
  public static final int MAX_PARTITIONS = 4096;

  public Duplicates duplicates() {
    return given.orElse(Duplicates.MEAN);
  }

  /** Returns these options for events, which add up unless the user has said otherwise. */
  public IndexOptions ofEvents() {
    return new IndexOptions(engine, partitions, given.or(() -> Optional.of(Duplicates.SUM)));
  }
}
