package irls.spark.completion.features;

import irls.spark.io.NumberStyle;
import irls.spark.io.Numbers;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Reads the text of one cell. What is not of the wanted kind is NaN. */
final class FeatureText {
  private static final Set<String> YES = Set.of("1", "true", "t", "yes", "y");
  private static final Set<String> NO = Set.of("0", "false", "f", "no", "n");

  private static final Pattern LIST_MARKS = Pattern.compile("[|;,\\[\\]]");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");

  private FeatureText() {}

  /** Returns a cell without what a reader does not see or mean. A gap is empty. */
  static String plain(String cell) {
    return cell == null
        ? ""
        : Normalizer.normalize(cell, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  static double flag(String text) {
    return YES.contains(text) ? 1 : NO.contains(text) ? 0 : Double.NaN;
  }

  static double number(String text) {
    try {
      return Numbers.isNumber(text) ? Numbers.parse(text, new NumberStyle('.', true)) : Double.NaN;
    } catch (NumberFormatException beyondTheLimit) {
      return Double.NaN;
    }
  }

  static Stream<String> items(String text) {
    return LIST_MARKS
        .splitAsStream(text)
        .map(item -> StringUtils.strip(item, " '\""))
        .filter(item -> !item.isEmpty())
        .distinct();
  }

  static Stream<String> words(String text) {
    return BETWEEN_WORDS.splitAsStream(text).filter(word -> word.length() > 1).distinct();
  }

  static Stream<String> tags(String text) {
    return Stream.of(StringUtils.split(text)).distinct();
  }
}
