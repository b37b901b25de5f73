package irls.spark.completion.features;

import irls.spark.io.DateOrder;
import irls.spark.io.Times;
import java.util.Locale;
import java.util.stream.Stream;

/** What a column of features holds. */
public enum FeatureKind {
  NUMBER,
  DATE,
  DAY_FIRST_DATE,
  YEAR_FIRST_DATE,
  FLAG,
  CATEGORY,
  LIST,
  SPACED_LIST,
  WORDS,
  SKIPPED;

  static FeatureKind ofDates(DateOrder order) {
    return order == DateOrder.DMY
        ? DAY_FIRST_DATE
        : order == DateOrder.YMD ? YEAR_FIRST_DATE : DATE;
  }

  /** Returns whether the cells have an order, and are used by their rank. */
  boolean isOrdered() {
    return this == NUMBER || this == DATE || this == DAY_FIRST_DATE || this == YEAR_FIRST_DATE;
  }

  /** Returns a cell's value, or NaN. */
  double value(String text) {
    return switch (this) {
      case NUMBER -> FeatureText.number(text);
      case DATE -> Times.leadingDate(text, DateOrder.MDY);
      case DAY_FIRST_DATE -> Times.leadingDate(text, DateOrder.DMY);
      case YEAR_FIRST_DATE -> Times.leadingDate(text, DateOrder.YMD);
      case FLAG -> FeatureText.flag(text);
      default -> Double.NaN;
    };
  }

  /** Returns the levels that a cell has. */
  Stream<String> levels(String text) {
    return switch (this) {
      case LIST -> FeatureText.items(text);
      case SPACED_LIST -> FeatureText.tags(text);
      case WORDS -> FeatureText.words(text);
      default -> Stream.of(text).filter(level -> !level.isEmpty());
    };
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
