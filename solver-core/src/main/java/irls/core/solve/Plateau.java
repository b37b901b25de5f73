package irls.core.solve;

import java.io.Serializable;

/** Notices when a quantity that should fall has not lost a thousandth in a run of iterations. */
public final class Plateau implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int patience;
  private double best = Double.POSITIVE_INFINITY;
  private int waited;

  public Plateau(int patience) {
    this.patience = patience;
  }

  /** Takes the latest value, and returns whether patience has run out. */
  public boolean reached(double value) {
    if (value < 0.999 * best) {
      best = value;
      waited = 0;
    }
    return ++waited > patience;
  }
}
