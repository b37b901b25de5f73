package irls.core.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/** The functions of one argument that a formula may call. */
@SuppressWarnings("ImmutableEnumChecker") // the lambdas hold no state
enum Elementary {
  NEGATE("", x -> -x, (x, y) -> -1),
  SQUARE("", x -> x * x, (x, y) -> 2 * x),
  EXP("exp", Math::exp, (x, y) -> y),
  EXPM1("expm1", Math::expm1, (x, y) -> y + 1),
  LOG("log ln", Math::log, (x, y) -> 1 / x),
  LOG1P("log1p", Math::log1p, (x, y) -> 1 / (1 + x)),
  LOG2("log2", x -> Math.log(x) / Math.log(2), (x, y) -> 1 / (x * Math.log(2))),
  LOG10("log10", Math::log10, (x, y) -> 1 / (x * Math.log(10))),
  SQRT("sqrt", Math::sqrt, (x, y) -> 0.5 / y),
  ABS("abs", Math::abs, (x, y) -> Math.signum(x)),
  SIN("sin", Math::sin, (x, y) -> Math.cos(x)),
  COS("cos", Math::cos, (x, y) -> -Math.sin(x)),
  TAN("tan", Math::tan, (x, y) -> 1 + y * y),
  ASIN("asin arcsin", Math::asin, (x, y) -> 1 / Math.sqrt(1 - x * x)),
  ACOS("acos arccos", Math::acos, (x, y) -> -1 / Math.sqrt(1 - x * x)),
  ATAN("atan arctan", Math::atan, (x, y) -> 1 / (1 + x * x)),
  SINH("sinh", Math::sinh, (x, y) -> Math.cosh(x)),
  COSH("cosh", Math::cosh, (x, y) -> Math.sinh(x)),
  TANH("tanh", Math::tanh, (x, y) -> 1 - y * y),
  ERF(
      "erf",
      x -> Double.isNaN(x) ? x : Erf.erf(x),
      (x, y) -> 2 * Math.exp(-x * x) / Math.sqrt(Math.PI));

  private final String names;
  final DoubleUnaryOperator value;

  /** The derivative, from the argument and the value. */
  final DoubleBinaryOperator slope;

  Elementary(String names, DoubleUnaryOperator value, DoubleBinaryOperator slope) {
    this.names = names;
    this.value = value;
    this.slope = slope;
  }

  static Optional<Elementary> named(String name) {
    return Arrays.stream(values())
        .filter(f -> List.of(f.names.split(" ")).contains(name))
        .findFirst();
  }

  static String allNames() {
    return String.join(" ", Arrays.stream(values()).map(f -> f.names).toList())
        .strip()
        .replace(" ", ", ");
  }
}
