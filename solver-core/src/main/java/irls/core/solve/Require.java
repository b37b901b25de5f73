package irls.core.solve;

import java.math.BigDecimal;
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
          name + " must be from " + plain(least) + " to " + plain(most) + ", but is " + value);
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
            name + "[" + i + "] is " + values[i] + "; it must be finite and within 1e100");
      }
    }
    return values;
  }

  private static String plain(double bound) {
    return Math.abs(bound) < 1e6
        ? BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString()
        : Double.toString(bound);
  }
}
