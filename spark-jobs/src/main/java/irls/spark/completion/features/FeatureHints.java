package irls.spark.completion.features;

import irls.spark.io.DateOrder;
import java.util.Map;
import java.util.Optional;

/**
 * What the user has said of the columns of features.
 *
 * @param kinds by heading, in any letter case
 */
public record FeatureHints(Map<String, Kind> kinds, DateOrder dates) {
  public static final FeatureHints NONE = new FeatureHints(Map.of(), DateOrder.UNKNOWN);

  /** What a column may be said to hold. */
  public enum Kind {
    ID,
    NUMBER,
    DATE,
    FLAG,
    CATEGORY,
    LIST,
    TEXT,
    SKIP
  }

  public Optional<Kind> of(String heading) {
    return kinds.keySet().stream().filter(heading::equalsIgnoreCase).findFirst().map(kinds::get);
  }
}
