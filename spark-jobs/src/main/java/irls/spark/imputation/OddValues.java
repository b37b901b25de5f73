package irls.spark.imputation;

import irls.core.completion.blocks.Moments;
import irls.core.imputation.Amount;
import irls.core.imputation.Variable;
import irls.spark.io.Messages;
import irls.spark.io.Place;
import irls.spark.io.rows.Scan;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** Warns of numbers that may be no measurements. */
public final class OddValues {
  private static final List<Double> USUAL_MARKERS =
      List.of(-99.0, -999.0, -9999.0, 99.0, 999.0, 9999.0, 99999.0);
  private static final int NAMED = 3;

  private OddValues() {}

  /**
   * A negative marker is telling in one column, and a positive one where several columns end at it.
   */
  static void warnOfMarkers(List<Moments> scales, List<String> names, Messages messages) {
    for (double marker : USUAL_MARKERS) {
      List<String> found =
          IntStream.range(0, scales.size())
              .filter(j -> (marker < 0 ? scales.get(j).min() : scales.get(j).max()) == marker)
              .mapToObj(names::get)
              .toList();
      if (found.size() > (marker < -99 || marker > 999 ? 0 : Math.max(1, scales.size() / 3))) {
        messages.warn(
            "the values of %s end at %.0f, which was taken as data; if it marks a gap, add --missing %2$.0f",
            Place.quoteSome(found), marker);
      }
    }
  }

  /**
   * Names the first wild cells, reading the table only if it has some.
   *
   * @param read gives some columns of numbers, and then each row's place
   */
  public static void warnOfWild(
      Imputation fit, Function<List<String>, Scan> read, Messages messages) {
    List<Variable> variables = fit.imputer().model().variables();
    int[] wild =
        IntStream.range(0, fit.numbers().size())
            .filter(
                j ->
                    DoubleStream.of(fit.numbers().get(j).min(), fit.numbers().get(j).max())
                        .filter(Double::isFinite)
                        .anyMatch(((Amount) variables.get(j))::isWild))
            .toArray();
    if (wild.length == 0) {
      return;
    }
    List<String> names = IntStream.of(wild).mapToObj(fit.imputer().roles().numbers()::get).toList();
    List<Amount> amounts = IntStream.of(wild).mapToObj(j -> (Amount) variables.get(j)).toList();
    Scan cells =
        read.apply(names)
            .through(
                StructType.fromDDL("cell string"),
                rows ->
                    rows.flatMap(
                        row ->
                            IntStream.range(0, wild.length)
                                .filter(
                                    c ->
                                        !row.isNullAt(c) && amounts.get(c).isWild(row.getDouble(c)))
                                .mapToObj(
                                    c ->
                                        RowFactory.create(
                                            "%s in column %s (%s)"
                                                .formatted(
                                                    Settings.text(row.getDouble(c)),
                                                    Place.quote(names.get(c)),
                                                    row.get(wild.length))))));
    messages.warnOf(
        cells.count(),
        "%,d values lie far from the rest of their column. They stay as they are, and are not used to fill others: %s",
        cells.first(NAMED).stream().map(row -> row.getString(0)).collect(Collectors.joining("; ")));
  }
}
