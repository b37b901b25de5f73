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

  /** Returns the value for one row, without the arrays that an {@link Evaluator} needs. */
  double valueAt(double[] row, double[] x) {
    return values(row, x)[steps.size() - 1];
  }

  /** Returns the derivatives for one row, likewise. */
  double[] slopesAt(double[] row, double[] x) {
    double[] values = values(row, x);
    double[] adjoints = new double[values.length];
    double[] slopes = new double[x.length];
    adjoints[values.length - 1] = 1;
    for (int s = values.length - 1; s >= 0; s--) {
      Step step = steps.get(s);
      if (step.kind == Kind.PARAMETER) {
        slopes[step.first] += adjoints[s];
      } else if (step.varies) {
        double a = values[step.first];
        double b = values[step.second];
        adjoints[step.first] += Rules.chain(adjoints[s], Rules.byFirst(step, a, b, values[s]));
        if (step.kind != Kind.CALL && steps.get(step.second).varies) {
          adjoints[step.second] += Rules.chain(adjoints[s], Rules.bySecond(step, a, b, values[s]));
        }
      }
    }
    return slopes;
  }

  private double[] values(double[] row, double[] x) {
    double[] values = new double[steps.size()];
    for (int s = 0; s < values.length; s++) {
      Step step = steps.get(s);
      values[s] =
          switch (step.kind) {
            case NUMBER -> step.number;
            case PARAMETER -> x[step.first];
            case COLUMN -> row[step.first];
            default -> Rules.value(step, values[step.first], values[step.second]);
          };
    }
    return values;
  }
}
