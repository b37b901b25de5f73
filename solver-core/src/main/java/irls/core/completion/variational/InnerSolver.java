package irls.core.completion.variational;

import java.io.Serializable;

/**
 * How the members are solved.
 *
 * @param exactBelow members with fewer entries get an {@link ExactStep}
 * @param steps those of a {@link QuickStep}, which the others get
 */
record InnerSolver(int exactBelow, int steps) implements Serializable {
  /**
   * Where noise is most of what the biases leave, as in ratings, the prior keeps every regression
   * well conditioned.
   */
  static final InnerSolver NOISY = new InnerSolver(0, 2);

  static final InnerSolver EXACT = new InnerSolver(Integer.MAX_VALUE, 0);

  /**
   * With little noise, a few entries fix some combinations of a member's unknowns and leave the
   * others open.
   */
  static InnerSolver sharp(int unknowns) {
    return new InnerSolver(4 * unknowns, 3);
  }
}
