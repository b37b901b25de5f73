package irls.spark.imputation;

import irls.core.completion.Predictor;
import irls.core.imputation.Amount;
import irls.core.imputation.Observation;
import irls.core.linalg.Draws;
import irls.spark.io.Frames;
import irls.spark.io.result.Output;
import irls.spark.io.rows.Scan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * Writes the table {@code stretches}, from which the report draws a few series around one of their
 * gaps.
 *
 * @param time the place of the time as given, in a filled row
 */
record Stretches(Imputer imputer, int time) implements Serializable {
  private static final int SERIES = 3;

  /** So many steps are shown on each side of the gap. */
  private static final int REACH = 150;

  private static final StructType COLUMNS =
      StructType.fromDDL(
          "name string, series string, step long, time string, value double, low double, high double");

  private record Gap(double lot, int variable, long group, long step) implements Serializable {}

  /** Takes rows that end with the imputer's arrays. */
  void write(Scan filled, Output output) {
    List<Gap> gaps =
        filled.fold(
            rows -> {
              List<Gap> drawn = new ArrayList<>();
              rows.map(imputer.reader()::of).flatMap(this::gaps).forEach(gap -> offer(drawn, gap));
              return drawn;
            },
            (some, more) -> {
              more.forEach(gap -> offer(some, gap));
              return some;
            });
    output.write(
        "stretches",
        COLUMNS,
        filled.pick(rows -> rows.flatMap(row -> near(gaps, row))).stream()
            .sorted(
                Comparator.<Row, String>comparing(row -> row.getString(0))
                    .thenComparing(row -> row.getString(1))
                    .thenComparing(row -> row.getLong(2)))
            .toList());
  }

  private Stream<Gap> gaps(Observation row) {
    return IntStream.range(0, row.step() == Observation.NONE ? 0 : imputer.roles().numbers().size())
        .filter(j -> Double.isNaN(row.cells()[j]) && imputer.model().variables().get(j).varies())
        .mapToObj(j -> new Gap(Draws.lot(j, row.number()), j, row.group(), row.step()));
  }

  /** Keeps the gaps with the lowest lots, one of a series. */
  private static void offer(List<Gap> drawn, Gap gap) {
    if (drawn.size() < SERIES || gap.lot < drawn.get(SERIES - 1).lot) {
      drawn.add(gap);
      drawn.sort(Comparator.comparingDouble(Gap::lot));
      Set<List<Long>> series = new HashSet<>();
      drawn.removeIf(
          each -> !series.add(List.of(each.group, (long) each.variable)) || series.size() > SERIES);
    }
  }

  private Stream<Row> near(List<Gap> gaps, Row row) {
    Roles roles = imputer.roles();
    Observation seen = imputer.reader().of(row);
    return gaps.stream()
        .filter(
            gap ->
                seen.group() == gap.group
                    && seen.step() >= gap.step - REACH
                    && seen.step() <= gap.step + REACH)
        .map(
            gap -> {
              Amount amount = (Amount) imputer.model().variables().get(gap.variable);
              double value = Frames.doubles(row, row.size() - 2)[gap.variable];
              double spread = Frames.doubles(row, row.size() - 1)[gap.variable];
              boolean given = Double.isNaN(spread);
              return RowFactory.create(
                  roles.numbers().get(gap.variable),
                  roles.groups().isEmpty() ? "" : roles.text(row.get(roles.variables().size())),
                  seen.step(),
                  Frames.text(row.get(time)),
                  value,
                  given ? null : amount.quantile(value, spread, -Predictor.HALF_INTERVAL_90),
                  given ? null : amount.quantile(value, spread, Predictor.HALF_INTERVAL_90));
            });
  }
}
