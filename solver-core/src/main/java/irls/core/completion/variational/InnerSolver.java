package irls.core.completion.variational;

import java.io.Serializable;

/**
 * How the members are solved.
 *
 * @param exactBelow members with fewer entries get an {@link ExactStep}
 * @param steps those of a {@link QuickStep}, which the others get
 */
record InnerSolver(int exactBelow, int steps) implements Serializable {
  /** With so many, the entries fix every combination of the unknowns. */
  private static final int ENTRIES_PER_UNKNOWN = 4;

  /**
   * Where noise is most of what the biases leave, as in ratings, the prior keeps every regression
   * well conditioned.
   */
  static final InnerSolver FOR_HIGH_NOISE = new InnerSolver(0, 2);

  static final InnerSolver EXACT = new InnerSolver(Integer.MAX_VALUE, 0);

  /**
   * With little noise, a few entries fix some combinations of a member's unknowns and leave the
   * others open.
   */
  static InnerSolver forLowNoise(int unknowns) {
    return new InnerSolver(ENTRIES_PER_UNKNOWN * unknowns, 3);
  }

  boolean isExactFor(int entries) {
    return entries < exactBelow;
  }
}
