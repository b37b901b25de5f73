package irls.spark.io;

import irls.core.solve.Require;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Numbers as people write them in tables. */
public final class Numbers {
  private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none");
  private static final Pattern NUMBER =
      Pattern.compile("[-+\u2212]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern MAYBE_THOUSANDS =
      Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern PLAIN_INTEGER = Pattern.compile("0|-?[1-9]\\d{0,17}");

  private Numbers() {}

  public static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  public static boolean isNumber(String text) {
    return text.length() < 400 && NUMBER.matcher(text).matches();
  }

  /** Returns whether the text is a long that prints as the same text: 7, but not 007. */
  public static boolean isPlainInteger(String text) {
    return PLAIN_INTEGER.matcher(text).matches();
  }

  /** Returns whether the text is a number in which {@code mark} can only be the decimal mark. */
  public static boolean showsDecimalMark(String text, char mark) {
    return text.indexOf(mark) >= 0 && isNumber(text) && !MAYBE_THOUSANDS.matcher(text).matches();
  }

  /**
   * Returns the number, or NaN if the text marks a missing value.
   *
   * @throws NumberFormatException whose message is the cause, for anything else
   */
  public static double parse(String text, char decimalMark) {
    if (isDigitsAndPoint(text) && decimalMark == '.') {
      return Double.parseDouble(text);
    }
    if (isMissing(text)) {
      return Double.NaN;
    }
    if (!isNumber(text)) {
      boolean infinite = text.toLowerCase(Locale.ROOT).matches("[-+]?inf(inity)?");
      throw new NumberFormatException(
          Place.quote(text) + (infinite ? " is not finite" : " is not a number"));
    }
    char other = decimalMark == '.' ? ',' : '.';
    if (text.indexOf(other) >= 0 && !showsDecimalMark(text, other)) {
      throw new NumberFormatException(
          "%s may have a decimal mark or a thousands separator; pass --decimal '%c' or remove the separators"
              .formatted(Place.quote(text), other));
    }
    double value = Double.parseDouble(text.replace(',', '.').replace('\u2212', '-'));
    if (Math.abs(value) > Require.MAX_MAGNITUDE) {
      throw new NumberFormatException(Place.quote(text) + " is beyond the limit of 1e100");
    }
    return value;
  }

  /** The usual short number needs no regular expression. */
  private static boolean isDigitsAndPoint(String text) {
    int digits = 0;
    int points = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.') {
        points++;
      } else if (c >= '0' && c <= '9') {
        digits++;
      } else {
        return false;
      }
    }
    return digits > 0 && digits < 100 && points <= 1;
  }
}
