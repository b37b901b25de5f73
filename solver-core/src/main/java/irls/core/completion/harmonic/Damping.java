package irls.core.completion.harmonic;

/**
 * The Levenberg-Marquardt damping of {@link Refinement}. Below, a step's ratio is the squared
 * misfit after it over that before.
 *
 * @param share of the mean curvature
 */
record Damping(double share) {
  static final Damping FIRST = new Damping(1e-2);
  private static final double LEAST = 1e-14;

  /** Past this, no step can lower the misfit. */
  private static final double MOST = 1e8;

  Damping after(double ratio) {
    return new Damping(Math.max(ratio < 1 ? share / 10 : share * 10, LEAST));
  }

  /** Returns the share of the misfit that further steps might remove. */
  double remainingGain(double ratio) {
    if (share > MOST) {
      return 0;
    }
    boolean heldBack = share > FIRST.share;
    return heldBack ? 1 : Math.abs(1 - ratio);
  }
}
