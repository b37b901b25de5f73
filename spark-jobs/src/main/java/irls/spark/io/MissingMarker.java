package irls.spark.io;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a table writes for a missing value, besides the usual words.
 *
 * @param numbers the values of those texts that are numbers, so that 99 matches 99.00
 */
public record MissingMarker(List<String> texts, double[] numbers) implements Serializable {
  public static final MissingMarker NONE = of();

  public static MissingMarker of(String... texts) {
    return new MissingMarker(
        Stream.of(texts).filter(text -> !text.isEmpty()).toList(),
        Stream.of(texts)
            .filter(text -> Numbers.isNumber(text) && !Numbers.isGrouped(text))
            .mapToDouble(text -> Double.parseDouble(text.replace(',', '.').replace('\u2212', '-')))
            .toArray());
  }

  public boolean marks(String text) {
    return texts.contains(text);
  }

  public boolean marks(double value) {
    for (double number : numbers) {
      if (value == number) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number in a field, or null if it is missing. */
  public Double parse(String field, NumberStyle style) {
    return marks(field) ? null : orNull(Numbers.parse(field, style));
  }

  public Double orNull(double value) {
    return Double.isNaN(value) || marks(value) ? null : value;
  }
}
