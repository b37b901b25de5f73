package irls.spark.imputation;

import irls.core.imputation.Category;
import irls.spark.io.ColumnProfile;
import irls.spark.io.Notation;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Finds by a sample which columns of text group the rows: as categories, series or groups. */
final class Groupings {
  /** A category or a group has at least this many rows for each of its values. */
  private static final double ROWS_PER_VALUE = 2;

  /** Fewer repeated times are a clock that was put back, and not several series. */
  private static final int FEWEST_REPEATS = 10;

  /** Groups must explain this share of the numbers' variance. */
  private static final double LEAST_EXPLAINED = 0.02;

  private final Survey survey;
  private final Map<String, ColumnProfile> columns = new LinkedHashMap<>();

  Groupings(Survey survey) {
    this.survey = survey;
    for (String name : survey.roles().texts()) {
      columns.put(name, ColumnProfile.of(name, Notation.TYPED, survey.texts(name)));
    }
  }

  /** Returns the columns that have a few values, each of them several times. */
  List<String> categories() {
    return survey.roles().categories().stream()
        .filter(name -> columns.get(name).distinct() <= Category.MOST_LEVELS && recurs(name))
        .toList();
  }

  /** In a tall table, a sample may meet few of a group's rows. */
  private boolean recurs(String name) {
    long given = columns.get(name).given();
    long values = columns.get(name).distinct();
    return values > 0
        && (survey.sample().size() < survey.rows()
            ? values < 0.99 * given
            : ROWS_PER_VALUE * values <= given);
  }

  /** Returns the column with the fewest values that tells apart rows of the same time. */
  Optional<String> series() {
    long repeats = repeats(Collections.nCopies(survey.sample().size(), ""));
    return columns.keySet().stream()
        .filter(
            name ->
                repeats >= FEWEST_REPEATS
                    && recurs(name)
                    && 10 * repeats(survey.texts(name)) < repeats)
        .min(Comparator.comparing(name -> columns.get(name).distinct()));
  }

  private long repeats(List<String> groups) {
    List<List<Object>> pairs =
        IntStream.range(0, groups.size())
            .filter(i -> !Double.isNaN(survey.roles().time(survey.sample().get(i))))
            .mapToObj(
                i ->
                    Arrays.<Object>asList(
                        groups.get(i), survey.roles().time(survey.sample().get(i))))
            .toList();
    return pairs.size() - pairs.stream().distinct().count();
  }

  /**
   * Returns the column whose values explain most of the numbers. One that is no category comes
   * first, as nothing else would use it.
   */
  Optional<String> groups() {
    List<double[]> numbers =
        IntStream.range(0, survey.roles().numbers().size()).mapToObj(survey::numbers).toList();
    Map<String, Double> explained = new LinkedHashMap<>();
    for (String name : columns.keySet().stream().filter(this::recurs).toList()) {
      List<String> texts = survey.texts(name);
      explained.put(
          name,
          numbers.stream().mapToDouble(column -> explained(texts, column)).average().orElse(0));
    }
    List<String> categories = categories();
    return explained.keySet().stream()
        .filter(name -> explained.get(name) > LEAST_EXPLAINED)
        .max(
            Comparator.<String, Boolean>comparing(name -> !categories.contains(name))
                .thenComparing(explained::get));
  }

  /** Returns 1 less the variance within the groups over the whole variance. */
  private static double explained(List<String> groups, double[] numbers) {
    Map<String, SummaryStatistics> within = new HashMap<>();
    SummaryStatistics all = new SummaryStatistics();
    for (int i = 0; i < numbers.length; i++) {
      if (groups.get(i) != null && !Double.isNaN(numbers[i])) {
        within
            .computeIfAbsent(groups.get(i), group -> new SummaryStatistics())
            .addValue(numbers[i]);
        all.addValue(numbers[i]);
      }
    }
    double share =
        within.values().stream().mapToDouble(SummaryStatistics::getSecondMoment).sum()
            / (all.getN() - within.size())
            / all.getVariance();
    return Double.isFinite(share) ? 1 - share : 0;
  }
}
