package irls.core.nonlinear;

import irls.core.linalg.Matrix;
import irls.core.nonlinear.Expression.Step;
import java.util.Arrays;
import java.util.List;

/**
 * Runs an {@link Expression} over data, a strip of rows at a time. Derivatives come from one sweep
 * back over the steps (reverse-mode differentiation).
 */
final class Evaluator {
  private static final int STRIP = 512;

  private final List<Step> steps;
  private final double[][] data;
  private final int rows;
  private final int last;

  /** For each step, its value, and the derivative of the last step by it. */
  private final double[][] values;

  private final double[][] adjoints;

  /** What {@link #values} was computed for. */
  private double[] heldParameters;

  private int heldFrom = -1;

  Evaluator(Expression expression, double[][] data) {
    this.steps = expression.steps();
    this.data = data;
    this.rows = data[0].length;
    this.last = steps.size() - 1;
    this.values = new double[steps.size()][Math.min(rows, STRIP)];
    this.adjoints = new double[steps.size()][Math.min(rows, STRIP)];
  }

  double[] values(double[] x) {
    double[] result = new double[rows];
    for (int from = 0; from < rows; from += STRIP) {
      int count = forward(x, from);
      System.arraycopy(values[last], 0, result, from, count);
    }
    return result;
  }

  Matrix jacobian(double[] x) {
    Matrix jacobian = Matrix.zeros(rows, x.length);
    for (int from = 0; from < rows; from += STRIP) {
      int count = forward(x, from);
      Arrays.fill(adjoints[last], 1);
      for (int s = last; s >= 0; s--) {
        if (steps.get(s).varies()) {
          backward(s, from, count, jacobian);
        }
      }
    }
    return jacobian;
  }

  /** Computes the strip that begins at a row, and returns its length. */
  private int forward(double[] x, int from) {
    int count = Math.min(STRIP, rows - from);
    boolean sameRows = from == heldFrom;
    if (sameRows && Arrays.equals(x, heldParameters)) {
      return count;
    }
    for (int s = 0; s <= last; s++) {
      Step step = steps.get(s);
      if (step.varies() || !sameRows) {
        switch (step.kind()) {
          case NUMBER -> Arrays.fill(values[s], step.number());
          case PARAMETER -> Arrays.fill(values[s], x[step.first()]);
          case COLUMN -> System.arraycopy(data[step.first()], from, values[s], 0, count);
          default -> combine(step, values[step.first()], values[step.second()], values[s], count);
        }
      }
    }
    heldFrom = from;
    heldParameters = x.clone();
    return count;
  }

  private static void combine(Step step, double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = combine(step, a[i], b[i]);
    }
  }

  private static double combine(Step step, double a, double b) {
    return switch (step.kind()) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case OVER -> a / b;
      case POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case LESS -> truth(a < b, a, b);
      case AT_MOST -> truth(a <= b, a, b);
      case EQUAL -> truth(a == b, a, b);
      case UNEQUAL -> truth(a != b, a, b);
      case WHEN -> a == 0 ? 0 : b;
      case UNLESS -> a == 0 ? b : 0 * a;
      default -> step.function().value.applyAsDouble(a);
    };
  }

  /** An adjoint is set and never added to: only a condition is used twice, and its adjoint is 0. */
  private void backward(int s, int from, int count, Matrix jacobian) {
    Step step = steps.get(s);
    double[] adjoint = adjoints[s];
    if (step.kind() == Expression.Kind.PARAMETER) {
      double[] slopes = jacobian.data();
      for (int i = 0, width = jacobian.columns(); i < count; i++) {
        slopes[(from + i) * width + step.first()] += adjoint[i];
      }
      return;
    }
    double[] a = values[step.first()];
    double[] b = values[step.second()];
    double[] out = values[s];
    for (int i = 0; steps.get(step.first()).varies() && i < count; i++) {
      adjoints[step.first()][i] = chain(adjoint[i], byFirst(step, a[i], b[i], out[i]));
    }
    boolean second = step.kind() != Expression.Kind.CALL && steps.get(step.second()).varies();
    for (int i = 0; second && i < count; i++) {
      adjoints[step.second()][i] = chain(adjoint[i], bySecond(step, a[i], b[i], out[i]));
    }
  }

  private static double byFirst(Step step, double a, double b, double value) {
    return switch (step.kind()) {
      case PLUS, MINUS -> 1;
      case TIMES -> b;
      case OVER -> 1 / b;
      case POWER -> chain(b, Math.pow(a, b - 1));
      case MIN, MAX -> value == a ? 1 : 0;
      case LESS, AT_MOST, EQUAL, UNEQUAL, WHEN, UNLESS -> 0;
      default -> step.function().slope.applyAsDouble(a, value);
    };
  }

  private static double bySecond(Step step, double a, double b, double value) {
    return switch (step.kind()) {
      case PLUS -> 1;
      case MINUS -> -1;
      case TIMES -> a;
      case OVER -> -value / b;
      case MIN, MAX -> value == a ? 0 : 1;
      case LESS, AT_MOST, EQUAL, UNEQUAL -> 0;
      case WHEN -> a == 0 ? 0 : 1;
      case UNLESS -> a == 0 ? 1 : 0;
      default -> chain(value, Math.log(a));
    };
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }

  /** A zero factor wins over an infinite one, as it must for x^b or sqrt(b*x) at x = 0. */
  private static double chain(double outer, double inner) {
    return outer == 0 || inner == 0 ? 0 : outer * inner;
  }

  /** Returns an expression's value for one row, without the arrays that a strip needs. */
  static double valueAt(Expression expression, double[] row, double[] x) {
    List<Step> steps = expression.steps();
    double[] values = new double[steps.size()];
    for (int s = 0; s < values.length; s++) {
      Step step = steps.get(s);
      values[s] =
          switch (step.kind()) {
            case NUMBER -> step.number();
            case PARAMETER -> x[step.first()];
            case COLUMN -> row[step.first()];
            default -> combine(step, values[step.first()], values[step.second()]);
          };
    }
    return values[values.length - 1];
  }
}
