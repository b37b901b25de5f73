package irls.spark.io;

import java.util.regex.Pattern;
import org.apache.spark.sql.Column;

/** What a heading or a label says of its column or row. */
public final class Headings {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totale|totaal|total général|итого|合計|合计|总计):?");
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i).*(time[ _-]?stamp|date[ _-]?time|unix[ _-]?time).*|ts|epoch|date|.*[ _](date|ts)|.*ed_at|event_time");

  private static final Pattern ID = Pattern.compile(".*(\\b|_)(?i:id)|.*[a-z]I[dD]");

  private static final Pattern INDEX =
      Pattern.compile("|Unnamed: 0(\\.\\d)?|__index_level_\\d+__|__null_dask_index__");
  private static final Pattern CALENDAR = Pattern.compile("(?i)time|day|week|month|year");
  private static final Pattern EVENT =
      Pattern.compile("(?i)(event|action|behaviou?r|interaction)([ _-]?(type|name))?");

  private Headings() {}

  /** Returns whether a column may well hold times, if only as the numbers of days or weeks. */
  public static boolean suggestsTimes(String heading) {
    return isTimeStamp(heading) || CALENDAR.matcher(heading).matches();
  }

  public static boolean suggestsEvents(String heading) {
    return EVENT.matcher(heading).matches();
  }

  /** Returns the same test for a column of text in Spark. It is null where the text is. */
  public static Column isTotal(Column label) {
    return label.rlike("^(?:" + TOTAL.pattern() + ")$");
  }

  public static boolean isTotal(String label) {
    return label.length() < 20 && TOTAL.matcher(label).matches();
  }

  /** Returns whether this is what pandas, Dask or R put above an index that has no name. */
  public static boolean isIndex(String heading) {
    return INDEX.matcher(heading).matches();
  }

  /** Returns whether this is such a heading in words, which marks an index wherever it stands. */
  public static boolean spellsIndex(String heading) {
    return !heading.isEmpty() && isIndex(heading);
  }

  /** Returns whether this is what people put above the labels of a wide table's rows. */
  public static boolean labelsRows(String heading) {
    return isIndex(heading) || heading.matches("(?i)id|index|name");
  }

  public static boolean isId(String heading) {
    return ID.matcher(heading).matches();
  }

  /** A bare "time" is not among these, as it may be a duration. */
  public static boolean isTimeStamp(String heading) {
    return STAMP.matcher(heading).matches();
  }
}
