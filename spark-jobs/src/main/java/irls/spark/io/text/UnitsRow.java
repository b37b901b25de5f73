package irls.spark.io.text;

import irls.spark.io.ColumnProfile;
import irls.spark.io.Notation;
import irls.spark.io.Numbers;
import irls.spark.io.Times;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises the row of units that a spreadsheet may have between its header and its numbers. */
final class UnitsRow {
  private static final Pattern NO_NAME = Pattern.compile("|\\p{Pd}+|\\(.*\\)|\\[.*\\]");
  private static final Pattern UNIT = Pattern.compile(".*[\\p{L}\\p{Sc}%\\u00b0\\u2030].*");

  private UnitsRow() {}

  /**
   * Returns whether a record has texts such as "kg" above the numbers. It is data if its texts come
   * again, and one text beside a name may be a slip. A dash stands for no unit, unless the row has
   * a name.
   *
   * @param below the profiles of the records after it
   */
  static boolean is(List<String> record, List<ColumnProfile> below) {
    if (record.size() != below.size()
        || record.stream().anyMatch(text -> Numbers.isNumber(text) || Times.isDate(text))) {
      return false;
    }
    int units = 0;
    int dashes = 0;
    int names = 0;
    for (int c = 0; c < record.size(); c++) {
      String text = record.get(c);
      List<String> others = below.get(c).texts();
      boolean aboveValues =
          below.get(c).hasDates() || others.stream().limit(1).anyMatch(Numbers::isNumber);
      if (!aboveValues && !NO_NAME.matcher(text).matches()) {
        if (others.contains(text)) {
          return false;
        }
        names++;
      } else if (aboveValues
          && below.get(c).notation().kindOf(text) == Notation.Cell.TEXT
          && !others.contains(text)) {
        units += UNIT.matcher(text).matches() ? 1 : 0;
        dashes += NO_NAME.matcher(text).matches() ? 1 : 0;
      }
    }
    return names == 0 ? units + dashes > 0 : units > 1;
  }
}
