package irls.spark.imputation;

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

/** Warns of numbers that lie so far from their column that no model sees them. */
public final class WildValues {
  private static final int NAMED = 3;

  private WildValues() {}

  /**
   * Names the first wild cells, reading the table only if it has some.
   *
   * @param read gives some columns of numbers, and then each row's place
   */
  public static void warn(Imputation fit, Function<List<String>, Scan> read, Messages messages) {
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
