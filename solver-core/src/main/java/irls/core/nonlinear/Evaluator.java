package irls.core.nonlinear;

import irls.core.linalg.Matrix;
import irls.core.nonlinear.Expression.Step;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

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
    this.values = new double[steps.size()][];
    this.adjoints = new double[steps.size()][];
    Arrays.setAll(values, s -> new double[Math.min(rows, STRIP)]);
    Arrays.setAll(
        adjoints, s -> new double[steps.get(s).varies() || s == last ? Math.min(rows, STRIP) : 0]);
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

  /** The commonest steps have loops of their own, which the compiler can vectorise. */
  private static void combine(Step step, double[] a, double[] b, double[] out, int count) {
    switch (step.kind()) {
      case PLUS -> addTo(out, a, 1, b, count);
      case MINUS -> addTo(out, a, -1, b, count);
      case TIMES -> multiplyTo(out, a, b, count);
      case CALL -> applyTo(out, step.function().value, a, count);
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] = Rules.value(step, a[i], b[i]);
        }
      }
    }
  }

  private static void addTo(double[] out, double[] a, double sign, double[] b, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] + sign * b[i];
    }
  }

  private static void multiplyTo(double[] out, double[] a, double[] b, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }

  private static void applyTo(double[] out, DoubleUnaryOperator function, double[] a, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = function.applyAsDouble(a[i]);
    }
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
    if (steps.get(step.first()).varies()) {
      passBack(s, true, adjoints[step.first()], count);
    }
    if (step.kind() != Expression.Kind.CALL && steps.get(step.second()).varies()) {
      passBack(s, false, adjoints[step.second()], count);
    }
  }

  /** Sets the adjoint of a step's first or second operand. */
  private void passBack(int s, boolean first, double[] out, int count) {
    Step step = steps.get(s);
    double[] adjoint = adjoints[s];
    double[] a = values[step.first()];
    double[] b = values[step.second()];
    double[] value = values[s];
    if (step.kind() == Expression.Kind.TIMES) {
      double[] other = first ? b : a;
      for (int i = 0; i < count; i++) {
        out[i] = Rules.chain(adjoint[i], other[i]);
      }
    } else if (step.kind() == Expression.Kind.CALL) {
      DoubleBinaryOperator slope = step.function().slope;
      for (int i = 0; i < count; i++) {
        out[i] = Rules.chain(adjoint[i], slope.applyAsDouble(a[i], value[i]));
      }
    } else if (step.kind() == Expression.Kind.PLUS || step.kind() == Expression.Kind.MINUS) {
      double sign = first ? 1 : Rules.bySecond(step, 0, 0, 0);
      for (int i = 0; i < count; i++) {
        out[i] = sign * adjoint[i];
      }
    } else {
      for (int i = 0; i < count; i++) {
        out[i] =
            Rules.chain(
                adjoint[i],
                first
                    ? Rules.byFirst(step, a[i], b[i], value[i])
                    : Rules.bySecond(step, a[i], b[i], value[i]));
      }
    }
  }
}
