package irls.spark.completion.features;

import irls.core.solve.Require;
import irls.spark.io.DateOrder;
import irls.spark.io.Numbers;
import irls.spark.io.Place;
import irls.spark.io.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out what a column of features holds from a sample of its cells, in which a gap is empty.
 *
 * @param sparse whether all features must be flags, and rare ones are wanted too
 */
record Recognition(
    String name, List<String> cells, FeatureHints hints, boolean sparse, int mostLevels) {
  /** A column is of numbers or dates if this share of its cells is. The others count as gaps. */
  private static final double MOSTLY = 0.9;

  /** So few different whole numbers may be the codes of a category. */
  private static final int MOST_CODES = 30;

  private static final int QUANTILES = 128;

  /** With more different words between spaces, they are prose and not tags. */
  private static final int MOST_TAGS = 1000;

  FeatureColumn column() {
    List<String> given = cells.stream().filter(text -> !text.isEmpty()).toList();
    FeatureKind kind = hints.of(name).map(said -> kind(said, given)).orElseGet(() -> kind(given));
    double[] values =
        given.stream()
            .mapToDouble(kind::value)
            .filter(value -> !Double.isNaN(value))
            .sorted()
            .toArray();
    long different = Arrays.stream(values).distinct().count();
    if (kind == FeatureKind.SKIPPED && hints.of(name).isPresent()) {
      return skipped();
    }
    Require.that(
        values.length > 0 || !(kind.isOrdered() || kind == FeatureKind.FLAG),
        "the feature %s has no cell that is a %s",
        Place.quote(name),
        kind == FeatureKind.DAY_FIRST_DATE ? "date" : kind.label());
    boolean coded =
        kind == FeatureKind.NUMBER
            && hints.of(name).isEmpty()
            && different > 3
            && different <= MOST_CODES
            && Arrays.stream(values).allMatch(value -> value % 1 == 0);
    List<String> levels = coded || values.length == 0 ? frequent(kind, given) : List.of();
    if (values.length == 0 && levels.isEmpty()) {
      return skipped();
    }
    double[] quantiles =
        IntStream.range(0, kind.isOrdered() ? QUANTILES : 0)
            .mapToDouble(q -> values[(int) ((q + 0.5) * values.length / QUANTILES)])
            .toArray();
    return new FeatureColumn(
        name, kind, quantiles, sparse, kind.isOrdered() && values.length < cells.size(), levels);
  }

  private FeatureColumn skipped() {
    return new FeatureColumn(name, FeatureKind.SKIPPED, new double[0], false, false, List.of());
  }

  /** Returns whether the cells are dates that may as well have the day first. */
  boolean leavesOrderOpen(FeatureKind kind) {
    return kind == FeatureKind.DATE
        && hints.dates() == DateOrder.UNKNOWN
        && cells.stream().allMatch(text -> Times.orderOf(text) == DateOrder.UNKNOWN)
        && cells.stream()
            .anyMatch(
                text ->
                    Double.compare(kind.value(text), FeatureKind.DAY_FIRST_DATE.value(text)) != 0);
  }

  /** Returns the cells that count as gaps, because they are not what the others are. */
  List<String> strays(FeatureKind kind) {
    return cells.stream()
        .filter(text -> kind.isOrdered() && !text.isEmpty() && Double.isNaN(kind.value(text)))
        .toList();
  }

  private FeatureKind kind(FeatureHints.Kind said, List<String> given) {
    return switch (said) {
      case NUMBER -> FeatureKind.NUMBER;
      case DATE -> dateKind(given);
      case FLAG -> FeatureKind.FLAG;
      case CATEGORY -> FeatureKind.CATEGORY;
      case LIST ->
          given.stream().anyMatch(text -> FeatureText.items(text).count() > 1)
              ? FeatureKind.LIST
              : FeatureKind.SPACED_LIST;
      case TEXT -> FeatureKind.WORDS;
      case ID, SKIP -> FeatureKind.SKIPPED;
    };
  }

  private FeatureKind dateKind(List<String> given) {
    boolean dayFirst =
        hints.dates() == DateOrder.UNKNOWN
            ? share(given, FeatureKind.DAY_FIRST_DATE) > share(given, FeatureKind.DATE)
            : hints.dates() == DateOrder.DMY;
    return dayFirst ? FeatureKind.DAY_FIRST_DATE : FeatureKind.DATE;
  }

  private FeatureKind kind(List<String> given) {
    long different = given.stream().distinct().count();
    if (cells.stream().distinct().count() < 2) {
      return FeatureKind.SKIPPED;
    }
    if (share(given, FeatureKind.FLAG) == 1) {
      return FeatureKind.FLAG;
    }
    if (share(given, FeatureKind.NUMBER) >= MOSTLY) {
      return given.stream().anyMatch(text -> text.startsWith("0") && Numbers.isCode(text))
          ? FeatureKind.CATEGORY
          : FeatureKind.NUMBER;
    }
    FeatureKind date = dateKind(given);
    if (share(given, date) >= MOSTLY) {
      return date;
    }
    if (isList(given, different)) {
      return FeatureKind.LIST;
    }
    long tags = given.stream().flatMap(FeatureText::tags).distinct().count();
    if (2 * tags < different && tags <= MOST_TAGS) {
      return FeatureKind.SPACED_LIST;
    }
    boolean prose =
        2 * different > given.size()
            && 2 * given.stream().filter(text -> text.contains(" ")).count() > given.size();
    return prose ? FeatureKind.WORDS : FeatureKind.CATEGORY;
  }

  /**
   * Bars make a list. Commas, semicolons and brackets do if the items between them are fewer than
   * the different cells.
   */
  private static boolean isList(List<String> given, long different) {
    return 50 * given.stream().filter(text -> text.contains("|")).count() >= given.size()
        || given.stream().flatMap(FeatureText::items).distinct().count() < 0.8 * different;
  }

  private static double share(List<String> given, FeatureKind kind) {
    return given.stream().filter(text -> !Double.isNaN(kind.value(text))).count()
        / (double) given.size();
  }

  /** Returns the levels that several rows have, and not all; the most frequent come first. */
  private List<String> frequent(FeatureKind kind, List<String> given) {
    int fewest = kind == FeatureKind.WORDS && !sparse ? 5 : 2;
    return given.stream()
        .flatMap(kind::levels)
        .collect(Collectors.groupingBy(level -> level, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(level -> level.getValue() >= fewest && level.getValue() < cells.size())
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(mostLevels)
        .map(Map.Entry::getKey)
        .toList();
  }
}
