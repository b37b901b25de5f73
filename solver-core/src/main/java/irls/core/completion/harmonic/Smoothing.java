package irls.core.completion.harmonic;

import irls.core.solve.Plateau;
import java.io.Serializable;

/**
 * The smoothing (eps) of HM-IRLS, which follows sigma(rank + 1) downwards.
 *
 * <p>Near the fewest entries that suffice, eps can fall too early and freeze a spurious component.
 * So a stalled eps is raised and brought down slowly, a few times, before the stall is put down to
 * noise or to too few entries.
 */
final class Smoothing implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int PATIENCE = 8;
  private static final double BRISK = 0.2;
  private static final int MAX_RAISES = 3;

  /** The n-th raise multiplies eps by this factor to the power n. */
  private static final double RAISE = 10;

  /** The fastest fall in an iteration after a raise, until eps is well below where it stalled. */
  private static final double DESCENT = 0.7;

  private final double first;
  private double value;
  private double slowAbove = Double.POSITIVE_INFINITY;
  private Plateau plateau = new Plateau(PATIENCE);

  /** While weak components emerge, eps can rest for long, but the misfit falls briskly. */
  private Plateau ofMisfit = new Plateau(PATIENCE, BRISK);

  private int raises;
  private boolean stalled;

  Smoothing(double first) {
    this.first = first;
    this.value = first;
  }

  double value() {
    return value;
  }

  boolean stalled() {
    return stalled;
  }

  /** Returns whether eps has come to rest, and so has been raised or has stalled. */
  boolean follow(double target, double misfit) {
    value = Math.min(value, value > slowAbove ? Math.max(target, DESCENT * value) : target);
    boolean resting = plateau.reached(value);
    resting &= ofMisfit.reached(misfit);
    if (resting) {
      stalled = raises == MAX_RAISES || value > first / 2;
      if (!stalled) {
        slowAbove = value / RAISE;
        value = Math.min(first, value * Math.pow(RAISE, ++raises));
        plateau = new Plateau(PATIENCE);
        ofMisfit = new Plateau(PATIENCE, BRISK);
      }
    }
    return resting;
  }
}
