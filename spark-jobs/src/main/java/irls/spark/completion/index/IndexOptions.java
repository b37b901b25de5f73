package irls.spark.completion.index;

import irls.core.completion.blocks.Duplicates;
import irls.spark.session.Engine;
import java.util.Optional;

/**
 * How to cut entries into blocks.
 *
 * @param partitions the number of blocks, or 0 to suit the cores and the size
 * @param given what the user has asked for a repeated pair of ids
 * @param events whether entries add up, and the value 0 says that nothing happened
 */
public record IndexOptions(
    Engine engine, int partitions, Optional<Duplicates> given, boolean events) {
  public static final int MAX_PARTITIONS = 4096;

  public IndexOptions(Engine engine, int partitions, Optional<Duplicates> given) {
    this(engine, partitions, given, false);
  }

  public Duplicates duplicates() {
    return given.orElse(events ? Duplicates.SUM : Duplicates.MEAN);
  }

  public IndexOptions ofEvents() {
    return new IndexOptions(engine, partitions, given, true);
  }

  /** Sets the number of blocks, unless the user has. */
  public IndexOptions orBlocks(int blocks) {
    return new IndexOptions(
        engine, partitions > 0 ? partitions : Math.min(blocks, MAX_PARTITIONS), given, events);
  }

  IndexOptions on(Engine other) {
    return new IndexOptions(other, partitions, given, events);
  }
}
