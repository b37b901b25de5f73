package irls.spark.io;

import static org.apache.commons.lang3.StringUtils.isNumeric;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;

/** Dates as people write them, with or without a time of day. */
public final class Times {
  public static final double SECONDS_IN_DAY = 86_400;

  private static final String CLOCK =
      "(?:(?:T|,?\\h+)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:[.,]\\d+)?))?"
          + "(?:\\h?(?<half>[ap])\\.?m\\.?)?(?: ?(?<zone>Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?))?)?";
  private static final String PART = "\\d\\d?|\\p{L}{3,9}";

  /** In both, "one" and "two" are the day and the month, in some order. */
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(?i)(?<year>\\d{4})[-/.\u5e74] ?(?<one>"
              + PART
              + ")[-/.\u6708] ?(?<two>\\d\\d?)[.\u65e5]?"
              + CLOCK);

  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(?i)(?<one>"
              + PART
              + ")[-/. ]+(?<two>"
              + PART
              + ")[-/., ]+(?<year>\\d{4}|\\d\\d)"
              + CLOCK);

  /** Its year might as well come first. */
  private static final Pattern SHORT_WITH_DASHES = Pattern.compile("\\d\\d-\\d\\d-\\d\\d(?!\\d).*");

  /** A year of two digits is taken for the first that is not before this one. */
  private static final int FIRST_SHORT_YEAR = 1940;

  /** The years 1990 to 2065 in Unix seconds. */
  private static final double EARLIEST = 6.3e8;

  private static final double LATEST = 3e9;

  /** The years 1955 to 2064 in a spreadsheet's days, which count from 1899-12-30. */
  private static final double FIRST_SERIAL = 20_100;

  private static final double LAST_SERIAL = 60_000;

  private Times() {}

  public static boolean isDate(String text) {
    return parts(text).isPresent();
  }

  /** Returns whether the text is a date with its year last, and no name for its month. */
  public static boolean needsOrder(String text) {
    return parts(text).filter(Times::needsOrder).isPresent();
  }

  private static boolean needsOrder(Matcher parts) {
    return parts.pattern().equals(YEAR_LAST)
        && isNumeric(parts.group("one"))
        && isNumeric(parts.group("two"));
  }

  /** Returns the order that a date shows by a day above 12. */
  public static DateOrder orderOf(String text) {
    return parts(text).filter(Times::needsOrder).map(Times::orderOf).orElse(DateOrder.UNKNOWN);
  }

  private static DateOrder orderOf(Matcher parts) {
    if (SHORT_WITH_DASHES.matcher(parts.group()).matches()) {
      return DateOrder.UNKNOWN;
    }
    return number(parts, "one") > 12
        ? DateOrder.DMY
        : number(parts, "two") > 12 ? DateOrder.MDY : DateOrder.UNKNOWN;
  }

  /**
   * Returns whether a range of numbers could be Unix time, in seconds or a thousandth, millionth or
   * billionth of them.
   */
  public static boolean couldBeUnixTime(double least, double most) {
    return DoubleStream.of(1, 1e3, 1e6, 1e9)
        .anyMatch(unit -> least >= EARLIEST * unit && most <= LATEST * unit);
  }

  public static boolean couldBeSerialDate(double number) {
    return number >= FIRST_SERIAL && number <= LAST_SERIAL;
  }

  /**
   * Returns a date as days since 1970, a number as it is, and null for a missing value.
   *
   * @throws NumberFormatException whose message is the cause, for anything else
   */
  public static Double parse(String text, NumberStyle style, DateOrder order) {
    Optional<Matcher> parts = parts(text);
    return parts.isPresent()
        ? (Double) days(parts.get(), order)
        : MissingMarker.NONE.parse(text, style);
  }

  /** Returns the days of the date with which a text starts, or NaN. */
  public static double leadingDate(String text, DateOrder order) {
    try {
      return parts(
              text,
              found ->
                  found.lookingAt()
                      && (found.end() == text.length() || text.charAt(found.end()) == ' '))
          .map(parts -> days(parts, order))
          .orElse(Double.NaN);
    } catch (NumberFormatException noDate) {
      return Double.NaN;
    }
  }

  private static Optional<Matcher> parts(String text) {
    return parts(text, Matcher::matches);
  }

  private static Optional<Matcher> parts(String text, Predicate<Matcher> fits) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (!fits.test(parts) && !fits.test(parts.usePattern(YEAR_LAST).reset())) {
      return Optional.empty();
    }
    String one = parts.group("one");
    String two = parts.group("two");
    boolean known =
        isNumeric(one)
            ? isNumeric(two) || MonthNames.find(two).isPresent()
            : isNumeric(two) && MonthNames.find(one).isPresent();
    return known ? Optional.of(parts) : Optional.empty();
  }

  private static double days(Matcher parts, DateOrder order) {
    boolean dayFirst =
        needsOrder(parts) ? isDayFirst(parts, order) : !isNumeric(parts.group("two"));
    String month = parts.group(dayFirst ? "two" : "one");
    int year = number(parts, "year");
    try {
      LocalDate day =
          LocalDate.of(
              parts.group("year").length() == 4
                  ? year
                  : FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100),
              isNumeric(month)
                  ? Month.of(Integer.parseInt(month))
                  : MonthNames.find(month).orElseThrow(),
              number(parts, dayFirst ? "one" : "two"));
      return day.toEpochDay() + (parts.group("hour") == null ? 0 : seconds(parts) / SECONDS_IN_DAY);
    } catch (DateTimeException e) {
      throw new NumberFormatException(
          Place.quote(parts.group())
              + " is not a date of the calendar"
              + (needsOrder(parts)
                  ? " with the " + (dayFirst ? "day" : "month") + " first, as its column is read"
                  : ""));
    }
  }

  private static boolean isDayFirst(Matcher parts, DateOrder given) {
    DateOrder order = given == DateOrder.UNKNOWN ? orderOf(parts) : given;
    if (order == DateOrder.UNKNOWN && number(parts, "one") != number(parts, "two")) {
      throw new NumberFormatException(
          Place.quote(parts.group())
              + " may have the day or the month first, and its column does not tell; pass --date-order dmy or mdy, or write dates like 2024-03-01");
    }
    return order == DateOrder.DMY;
  }

  private static double seconds(Matcher parts) {
    String half = parts.group("half");
    int hour =
        half == null
            ? number(parts, "hour")
            : number(parts, "hour") % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    String second = parts.group("second");
    String zone = parts.group("zone");
    return LocalTime.of(hour, number(parts, "minute")).toSecondOfDay()
        + (second == null ? 0 : Double.parseDouble(second.replace(',', '.')))
        - (zone == null || StringUtils.isAlpha(zone) ? 0 : ZoneOffset.of(zone).getTotalSeconds());
  }

  private static int number(Matcher parts, String name) {
    return Integer.parseInt(parts.group(name));
  }
}
