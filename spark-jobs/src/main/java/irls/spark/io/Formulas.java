package irls.spark.io;

import org.apache.commons.lang3.StringUtils;

/**
 * Keeps a spreadsheet from running a cell of a CSV file as a formula, by a leading apostrophe. Text
 * that already looks escaped gets one more, so that every text reads back as it was.
 */
public final class Formulas {
  public static final char ESCAPE = '\'';

  private Formulas() {}

  public static boolean needsEscape(String text) {
    String bare = StringUtils.stripStart(text, "'");
    return !bare.isEmpty() && "=+-@\t\r\n".indexOf(bare.charAt(0)) >= 0 && !Numbers.isNumber(bare);
  }

  /** Takes the escapes out of a record, which may be null, and returns it. */
  public static String[] unescape(String[] record) {
    for (int c = 0; record != null && c < record.length; c++) {
      String cell = record[c];
      if (cell != null && !cell.isEmpty() && cell.charAt(0) == ESCAPE && needsEscape(cell)) {
        record[c] = cell.substring(1);
      }
    }
    return record;
  }
}
