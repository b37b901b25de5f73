package irls.spark.io;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Dates and times as people write them, year first. */
public final class Times {
  public static final double SECONDS_IN_DAY = 86_400;
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ](\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))? ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?)?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}( .*)?");

  /** The years 1990 to 2065 in Unix seconds. */
  private static final double EARLIEST = 6.3e8;

  private static final double LATEST = 3e9;

  private Times() {}

  public static boolean isDate(String text) {
    return TIME.matcher(text).matches() || YEAR_LAST.matcher(text).matches();
  }

  /**
   * Returns whether a range of numbers could be Unix time, in seconds or a thousandth, millionth or
   * billionth of them.
   */
  public static boolean couldBeUnixTime(double least, double most) {
    return DoubleStream.of(1, 1e3, 1e6, 1e9)
        .anyMatch(unit -> least >= EARLIEST * unit && most <= LATEST * unit);
  }

  /**
   * Returns a date as days since 1970, a number as it is, and null for a missing value.
   *
   * @throws NumberFormatException whose message is the cause, for anything else
   */
  public static Double parse(String text, NumberStyle style) {
    Matcher parts = TIME.matcher(text);
    if (parts.matches()) {
      return days(parts);
    }
    if (YEAR_LAST.matcher(text).matches()) {
      throw new NumberFormatException(
          Place.quote(text) + " may have the day or the month first; write dates like 2024-03-01");
    }
    return MissingMarker.NONE.parse(text, style);
  }

  private static double days(Matcher parts) {
    try {
      long day =
          LocalDate.of(
                  Integer.parseInt(parts.group(1)),
                  Integer.parseInt(parts.group(2)),
                  Integer.parseInt(parts.group(3)))
              .toEpochDay();
      double seconds =
          parts.group(4) == null
              ? 0
              : LocalTime.of(Integer.parseInt(parts.group(4)), Integer.parseInt(parts.group(5)))
                  .toSecondOfDay();
      seconds += parts.group(6) == null ? 0 : Double.parseDouble(parts.group(6));
      seconds -=
          parts.group(7) == null
              ? 0
              : ZoneOffset.of(parts.group(7).replace("UTC", "Z")).getTotalSeconds();
      return day + seconds / SECONDS_IN_DAY;
    } catch (DateTimeException e) {
      throw new NumberFormatException(
          Place.quote(parts.group()) + " is not a date of the calendar");
    }
  }
}
