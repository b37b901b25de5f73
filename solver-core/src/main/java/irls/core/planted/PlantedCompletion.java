package irls.core.planted;

import irls.core.completion.Entries;
import irls.core.linalg.Draws;
import irls.core.solve.LowRankMatrix;

/**
 * Some entries of a known matrix.
 *
 * @param outliers the positions, among the entries, of those with a gross error
 */
public record PlantedCompletion(LowRankMatrix truth, Entries entries, int[] outliers) {

  /** Draws floor(oversampling * degrees of freedom) entries of a random matrix. */
  public static PlantedCompletion of(
      LowRankModel model, double oversampling, Corruption corruption, long seed) {
    LowRankMatrix truth = model.draw(Draws.of(seed, 1));
    Entries exact =
        Sampling.of(truth, model.measurements(oversampling), model.rank(), Draws.of(seed, 2));
    Corruption.Applied seen = corruption.apply(exact.values(), Draws.of(seed, 3));
    return new PlantedCompletion(truth, exact.withValues(seen.values()), seen.outliers());
  }

  /** Returns the Frobenius error relative to the norm of the truth. */
  public double relativeError(LowRankMatrix estimate) {
    return estimate.distanceTo(truth) / truth.norm();
  }
}
