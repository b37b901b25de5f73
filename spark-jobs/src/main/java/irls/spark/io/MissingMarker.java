package irls.spark.io;

import java.io.Serializable;

/**
 * What a table writes for a missing value, besides the usual words.
 *
 * @param number its value, so that 99 matches 99.00, or NaN if it is no number
 */
public record MissingMarker(String text, double number) implements Serializable {
  public static final MissingMarker NONE = new MissingMarker("", Double.NaN);

  public static MissingMarker of(String text) {
    return new MissingMarker(
        text,
        Numbers.isNumber(text) && !Numbers.isGrouped(text)
            ? Double.parseDouble(text.replace(',', '.').replace('\u2212', '-'))
            : Double.NaN);
  }

  /** Returns the number in a field, or null if it is missing. */
  public Double parse(String field, NumberStyle style) {
    return field.equals(text) ? null : orNull(Numbers.parse(field, style));
  }

  public Double orNull(double value) {
    return Double.isNaN(value) || value == number ? null : value;
  }
}
