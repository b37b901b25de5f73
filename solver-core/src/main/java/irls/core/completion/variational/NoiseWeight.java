package irls.core.completion.variational;

/**
 * A member's own noise, as the number that divides the common variance. Its prior is a gamma
 * distribution with the mean 1.
 */
final class NoiseWeight {
  /** The prior counts as so many entries. */
  private static final double PRIOR_ENTRIES = 30;

  private NoiseWeight() {}

  static double of(int entries, double misfit, double noise) {
    return (PRIOR_ENTRIES + entries) / (PRIOR_ENTRIES + misfit / noise);
  }

  /** Returns what a weight adds to the evidence bound, besides its share in the weighted misfit. */
  static double gain(int entries, double weight) {
    return ((PRIOR_ENTRIES + entries) * Math.log(weight) - PRIOR_ENTRIES * (weight - 1)) / 2;
  }
}
