package irls.core.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Checks of arguments, whose messages name the argument and what it may be. */
public final class Require {
  /** The largest magnitude of a datum: sums of its squares are then far from overflow. */
  public static final double MAX_MAGNITUDE = 1e100;

  private Require() {}

  /** Throws {@link BadInputException} with the formatted message unless it holds. */
  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency of its own
  public static void that(boolean condition, String format, Object... arguments) {
    if (!condition) {
      throw new BadInputException(String.format(Locale.ROOT, format, arguments));
    }
  }

  public static int atLeast(String name, int value, int least) {
    that(value >= least, "%s must be at least %d, but is %d", name, least, value);
    return value;
  }

  public static double between(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          name + " must be " + range(least, most) + ", but is " + plain(value));
    }
    return value;
  }

  public static void usableRank(int rank, int largest) {
    that(rank <= largest, "rank %d is too large; the largest usable rank is %d", rank, largest);
  }

  /** Checks that every value is finite and at most {@link #MAX_MAGNITUDE} in size. */
  public static double[] finite(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= MAX_MAGNITUDE)) {
        throw new BadInputException(
            name + "[" + i + "] is " + plain(values[i]) + "; it must be finite and within 1e100");
      }
    }
    return values;
  }

  /** Writes a number for a message as a user would: 3, 0.25, 10000001 or 1e-12. */
  public static String plain(double number) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "NaN" : number > 0 ? "infinite" : "negative and infinite";
    }
    // Before Java 19, the shortest form of some numbers, such as 2e23, has needless digits.
    BigDecimal rounded = new BigDecimal(number, new MathContext(15));
    BigDecimal digits =
        (rounded.doubleValue() == number ? rounded : BigDecimal.valueOf(number))
            .stripTrailingZeros();
    int exponent = digits.precision() - digits.scale() - 1;
    return exponent >= -4 && exponent < Math.max(10, digits.precision())
        ? digits.toPlainString()
        : digits.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  private static String range(double least, double most) {
    if (Double.isInfinite(most)) {
      return Double.isInfinite(least) ? "a number" : "at least " + plain(least);
    }
    return Double.isInfinite(least)
        ? "at most " + plain(most)
        : "from " + plain(least) + " to " + plain(most);
  }
}
