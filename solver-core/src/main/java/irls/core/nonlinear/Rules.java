package irls.core.nonlinear;

import irls.core.nonlinear.Expression.Step;

/** The value of one step from its operands a and b, and its derivatives by them. */
final class Rules {
  private Rules() {}

  static double value(Step step, double a, double b) {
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

  static double byFirst(Step step, double a, double b, double value) {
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

  static double bySecond(Step step, double a, double b, double value) {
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
  static double chain(double outer, double inner) {
    return outer == 0 || inner == 0 ? 0 : outer * inner;
  }
}
