package irls.spark.io;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The names of the months, long and short, in the languages that have Latin letters and many
 * spreadsheets.
 */
final class MonthNames {
  private static final List<String> LANGUAGES = List.of("de", "fr", "es", "it", "nl", "pt", "sv");

  /** Is loaded at the first name that is not English. */
  private static final class Foreign {
    static final Map<String, Month> MONTHS = new HashMap<>(Map.of("mrz", Month.MARCH));

    static {
      for (String language : LANGUAGES) {
        for (Month month : Month.values()) {
          String name = month.getDisplayName(TextStyle.FULL, Locale.forLanguageTag(language));
          String brief = month.getDisplayName(TextStyle.SHORT, Locale.forLanguageTag(language));
          Stream.of(name, brief.replace(".", ""))
              .forEach(each -> MONTHS.put(each.toLowerCase(Locale.ROOT), month));
        }
      }
    }
  }

  private MonthNames() {}

  /** Takes three letters or more. */
  static Optional<Month> find(String name) {
    return Stream.of(Month.values())
        .filter(month -> month.name().regionMatches(true, 0, name, 0, name.length()))
        .findFirst()
        .or(() -> Optional.ofNullable(Foreign.MONTHS.get(name.toLowerCase(Locale.ROOT))));
  }
}
