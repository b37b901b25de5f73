package irls.spark.completion.method;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.completion.index.Footprint;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;

/**
 * A method with its settings.
 *
 * @param settings all that are in use, defaults included
 * @param memory decides the engine and the number of blocks
 */
public record Trainer(Settings settings, Footprint.Estimate memory, Algorithm algorithm) {
  /** Fits the blocks of either engine. */
  public interface Algorithm {
    Result<Fitted> fit(BlockMatrix matrix, Start start, Listener<Fitted> listener);
  }

  /** Takes a method whose memory is linear in the rank. */
  public Trainer(Settings settings, Algorithm algorithm) {
    this(settings, Footprint.linear(settings.integer(Key.RANK, 1)), algorithm);
  }

  public Result<Fitted> fit(BlockMatrix matrix, Start start, Listener<Fitted> listener) {
    return algorithm.fit(matrix, start, listener);
  }
}
