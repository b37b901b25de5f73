package irls.spark.io.text;

import irls.spark.io.Headings;
import irls.spark.io.MissingMarker;
import irls.spark.io.NumberStyle;
import irls.spark.io.Numbers;
import irls.spark.io.Place;
import irls.spark.io.Times;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/** The first records under a header, and what a spreadsheet may have put there. */
record UnderHeader(List<String> header, List<List<String>> records, MissingMarker missing) {
  private static final Pattern NO_NAME = Pattern.compile("|-+|\\(.*\\)|\\[.*\\]");
  private static final Pattern UNIT = Pattern.compile(".*[\\p{L}\\p{Sc}%\u00b0\u2030].*");

  /**
   * Returns whether the first record has texts such as "kg" above the numbers. A text that comes
   * again marks a gap, and one text beside a name may be a slip.
   */
  boolean startsWithUnits() {
    if (records.size() < 2
        || records.get(0).size() != header.size()
        || records.get(0).stream().anyMatch(UnderHeader::isValue)) {
      return false;
    }
    List<String> first = records.get(0);
    int units = 0;
    int names = 0;
    for (int c = 0; c < first.size(); c++) {
      List<String> below = given(c, 1).toList();
      String text = first.get(c);
      if (below.isEmpty() || !isValue(below.get(0))) {
        names += NO_NAME.matcher(text).matches() ? 0 : 1;
      } else if (UNIT.matcher(text).matches() && !isGap(text) && !below.contains(text)) {
        units++;
      }
    }
    return units > Math.min(names, 1);
  }

  /**
   * Returns a note on the first column that has the heading of dates, and a spreadsheet's numbers
   * for them.
   */
  Optional<String> serialDates(NumberStyle style) {
    int from = startsWithUnits() ? 1 : 0;
    return IntStream.range(0, header.size())
        .filter(c -> Headings.isTimeStamp(header.get(c)) && given(c, from).findAny().isPresent())
        .filter(
            c ->
                given(c, from)
                    .allMatch(
                        text ->
                            Times.couldBeSerialDate(
                                NumberUtils.toDouble(text.replace(style.decimalMark(), '.')))))
        .mapToObj(
            c ->
                "column %s holds numbers such as %s, which look like a spreadsheet's dates. They count as days since 1899-12-30; format them as dates if other files have dates"
                    .formatted(
                        Place.quote(header.get(c)), given(c, from).findFirst().orElseThrow()))
        .findFirst();
  }

  private Stream<String> given(int column, int from) {
    return records.stream()
        .skip(from)
        .filter(fields -> column < fields.size())
        .map(fields -> fields.get(column))
        .filter(text -> !isGap(text));
  }

  private boolean isGap(String text) {
    return Numbers.isMissing(text) || missing.marks(text);
  }

  private static boolean isValue(String text) {
    return Numbers.isNumber(text) || Times.isDate(text);
  }
}
