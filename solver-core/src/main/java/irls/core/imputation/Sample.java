package irls.core.imputation;

import irls.core.linalg.Draws;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a table's model is fitted to and tried on.
 *
 * @param rows drawn at random from the whole table
 * @param sheets stretches of series or whole groups; without these, some of {@code rows}
 * @param grouped whether the rows have groups that no {@link Category} stands for
 */
public record Sample(List<Variable> variables, Sheet rows, List<Sheet> sheets, boolean grouped) {
  /** Without series or groups, a trial has at most about so many cells. */
  private static final int TRIED_CELLS = 600_000;

  /** Returns that of rows which have neither times nor groups. */
  public static Sample ofRows(List<Variable> variables, Sheet rows) {
    int count = Math.min(rows.size(), TRIED_CELLS / variables.size());
    return new Sample(variables, rows, List.of(new Sheet(evenly(rows.rows(), count))), false);
  }

  /** Returns so many of some items, evenly spaced. */
  static <T> List<T> evenly(List<T> all, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
        .toList();
  }

  boolean isTimed() {
    return sheets.stream().anyMatch(Sheet::isTimed);
  }

  /** Returns the rows of all sheets. */
  Sheet joined() {
    return new Sheet(sheets.stream().flatMap(sheet -> sheet.rows().stream()).toList());
  }

  /**
   * Returns the same with {@link HiddenGaps} in the sheets, and in those of the random rows that
   * stand in one.
   */
  Sample hiding(long seed) {
    List<Sheet> hidden =
        IntStream.range(0, sheets.size())
            .mapToObj(s -> HiddenGaps.in(sheets.get(s), variables, grouped, Draws.of(seed, s)))
            .toList();
    Map<Long, Observation> byNumber =
        hidden.stream()
            .flatMap(sheet -> sheet.rows().stream())
            .collect(Collectors.toMap(Observation::number, row -> row));
    return new Sample(
        variables,
        new Sheet(
            rows.rows().stream().map(row -> byNumber.getOrDefault(row.number(), row)).toList()),
        hidden,
        grouped);
  }
}
