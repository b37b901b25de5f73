package irls.spark.io;

import com.fasterxml.jackson.core.io.NumberInput;
import irls.core.solve.Require;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Parses numbers in tables, with a decimal point or comma and any thousands separators. */
public final class Numbers {
  static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "#nv", "#n/d", "#n/b", "nan", "null", "none");
  private static final Pattern NUMBER =
      Pattern.compile("[-+\u2212]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern MAYBE_THOUSANDS =
      Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** Digits with a thousands separator, and optionally decimals after a different mark. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "([-+\u2212]?[1-9]\\d{0,2}([.,' \u2019\u00a0\u202f\u2009])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)([.,])(\\d+))?");

  private Numbers() {}

  /**
   * Returns whether the text can only be a number with separated thousands: 1,234.5, but not 1,234.
   */
  public static boolean isGrouped(String text) {
    return text.length() < 100
        && !isDigitsAndPoint(text)
        && GROUPED.matcher(text).matches()
        && !MAYBE_THOUSANDS.matcher(text).matches();
  }

  /** Returns whether the text separates thousands by this mark. */
  public static boolean showsThousands(String text, char mark) {
    Matcher parts = GROUPED.matcher(text);
    return isGrouped(text) && parts.matches() && parts.group(2).charAt(0) == mark;
  }

  private static String ungrouped(String text) {
    Matcher parts = GROUPED.matcher(text);
    return parts.matches()
        ? parts.group(1).replace(parts.group(2), "")
            + (parts.group(4) == null ? "" : "." + parts.group(4))
        : text;
  }

  public static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  public static boolean isNumber(String text) {
    return isDigitsAndPoint(text)
        || (!text.isEmpty()
            && !Character.isLetter(text.charAt(0))
            && text.length() < 400
            && (NUMBER.matcher(text).matches() || isGrouped(text)));
  }

  /** Returns whether the text is digits with a leading zero, or more than a double holds. */
  public static boolean isCode(String text) {
    return text.length() > 1
        && (text.charAt(0) == '0' || text.length() > 15)
        && StringUtils.isNumeric(text);
  }

  /** Returns whether the text is a long that prints as the same text: 7, but not 007. */
  public static boolean isPlainInteger(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    return text.equals("0")
        || (isDigitsAndPoint(text)
            && text.indexOf('.') < 0
            && text.charAt(first) != '0'
            && text.length() - first <= 18);
  }

  /** Returns whether the text is a number in which {@code mark} can only be the decimal mark. */
  public static boolean showsDecimalMark(String text, char mark) {
    return text.indexOf(mark) >= 0
        && isNumber(text)
        && !MAYBE_THOUSANDS.matcher(text).matches()
        && !showsThousands(text, mark);
  }

  /**
   * Returns the number, or NaN if the text marks a missing value.
   *
   * @throws NumberFormatException with a message for the user, for any other text
   */
  public static double parse(String text, NumberStyle style) {
    if (style.decimalMark() == '.' && (isDigitsAndPoint(text) || isScientific(text))) {
      // Jackson's parser rounds as the JDK's does, and is several times quicker on 17 digits.
      return withinLimit(NumberInput.parseDouble(text, /* useFastParser= */ true), text);
    }
    if (isMissing(text)) {
      return Double.NaN;
    }
    if (!isNumber(text)) {
      boolean infinite = text.toLowerCase(Locale.ROOT).matches("[-+]?inf(inity)?");
      throw new NumberFormatException(
          Place.quote(text) + (infinite ? " is not finite" : " is not a number"));
    }
    char other = style.otherMark();
    boolean ambiguous = text.indexOf(other) >= 0 && MAYBE_THOUSANDS.matcher(text).matches();
    if (ambiguous && !style.grouped()) {
      throw new NumberFormatException(
          "%s may have a decimal mark or a thousands separator; pass --decimal '%c' or remove the separators"
              .formatted(Place.quote(text), other));
    }
    String plain = ambiguous || isGrouped(text) ? ungrouped(text) : text;
    return withinLimit(Double.parseDouble(plain.replace(',', '.').replace('\u2212', '-')), text);
  }

  private static double withinLimit(double value, String text) {
    if (Math.abs(value) > Require.MAX_MAGNITUDE) {
      throw new NumberFormatException(Place.quote(text) + " is beyond the limit of 1e100");
    }
    return value;
  }

  /** A fast path that recognises a number like 1.25e-3, as programs write them. */
  private static boolean isScientific(String text) {
    int e = Math.max(text.lastIndexOf('e'), text.lastIndexOf('E'));
    int digits = text.startsWith("-", e + 1) || text.startsWith("+", e + 1) ? e + 2 : e + 1;
    return e > 0
        && text.length() - digits <= 3
        && isDigitsAndPoint(text.substring(0, e))
        && StringUtils.isNumeric(text.substring(digits))
        && StringUtils.isAsciiPrintable(text);
  }

  /** A fast path that recognises a number like -12.5 without a regular expression. */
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
