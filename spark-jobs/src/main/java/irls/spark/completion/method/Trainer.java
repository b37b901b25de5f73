package irls.spark.completion.method;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.settings.Settings;

/**
 * A method with its settings.
 *
 * @param settings all that are in use, defaults included
 */
public record Trainer(Settings settings, Algorithm algorithm) {
  /** Fits the blocks of either engine. */
  public interface Algorithm {
    Result<Fitted> fit(BlockMatrix matrix, Start start, Listener<Fitted> listener);
  }

  public Result<Fitted> fit(BlockMatrix matrix, Start start, Listener<Fitted> listener) {
    return algorithm.fit(matrix, start, listener);
  }
}
