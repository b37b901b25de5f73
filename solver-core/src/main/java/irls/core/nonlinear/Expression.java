package irls.core.nonlinear;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One side of a formula, as a list of steps in which operands come before their use. For example,
 * {@code b*exp(x)} is PARAMETER 0, COLUMN 0, CALL exp of step 1, TIMES steps 0 and 2.
 *
 * @param offset where its text begins in the formula
 */
record Expression(List<Step> steps, int offset) implements Serializable {
  enum Kind {
    NUMBER,
    COLUMN,
    PARAMETER,
    PLUS,
    MINUS,
    TIMES,
    OVER,
    POWER,
    CALL,
    MIN,
    MAX,
    /** Comparisons, whose value is 1 or 0. */
    LESS,
    AT_MOST,
    EQUAL,
    UNEQUAL,
    /** The second operand where the first is not 0, and 0 elsewhere. */
    WHEN,
    /** The second operand where the first is 0, and 0 elsewhere. */
    UNLESS
  }

  /**
   * One operation.
   *
   * @param first the first operand's step, or the index of a column or a parameter
   * @param varies whether it depends on a parameter
   */
  record Step(Kind kind, int first, int second, double number, Elementary function, boolean varies)
      implements Serializable {}

  IntStream columns() {
    return steps.stream().filter(step -> step.kind == Kind.COLUMN).mapToInt(Step::first).distinct();
  }
}
