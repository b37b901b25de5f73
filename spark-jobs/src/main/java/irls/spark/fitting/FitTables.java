package irls.spark.fitting;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import irls.core.nonlinear.FitQuality;
import irls.spark.io.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.StructType;

/**
 * The result tables of {@code fit}.
 *
 * @param fits what {@link GroupFits} returned
 */
public record FitTables(FitInput input, Dataset<Row> fits, FitPlan plan) {
  static final List<String> RESIDUAL_COLUMNS = List.of("fitted", "residual", "weight", "outlier");
  private static final List<String> GROUP_COLUMNS =
      List.of("rows", "stop_reason", "iterations", "loss", "scale", "outliers", "error");
  private static final List<String> PARAMETER_COLUMNS =
      List.of("name", "estimate", "standard_error", "error");
  private static final StructType RESIDUAL =
      StructType.fromDDL("fitted double, residual double, weight double, outlier boolean");

  /** Returns the name of the group's column in {@link #groups} and {@link #parameters}. */
  public Optional<String> groupName() {
    return input
        .group()
        .map(
            field -> {
              String folded = field.name().toLowerCase(Locale.ROOT);
              return (GROUP_COLUMNS.contains(folded) || PARAMETER_COLUMNS.contains(folded)
                      ? "input_"
                      : "")
                  + field.name();
            });
  }

  public Dataset<Row> groups() {
    return fits.orderBy("key").select(keyed(GROUP_COLUMNS));
  }

  public Dataset<Row> parameters() {
    Column names =
        array(plan.formula().parameters().stream().map(name -> lit(name)).toArray(Column[]::new));
    return fits.orderBy("key")
        .select(col("*"), posexplode(names).as(new String[] {"at", "name"}))
        .withColumn("estimate", col("estimates").apply(col("at")))
        .withColumn("standard_error", nanvl(col("standard_errors").apply(col("at")), lit(null)))
        .select(keyed(PARAMETER_COLUMNS));
  }

  /** Returns the rows, in their order, with what the fit says of each. */
  public Dataset<Row> residuals(Dataset<Row> rows, long groups) {
    Dataset<Row> brief =
        fits.select(col("key").as("__key"), struct("estimates", "scale").as("__fit"));
    Column values = struct(input.columns().toArray(Column[]::new));
    // A broadcast join keeps the order by itself.
    boolean few = groups * plan.start().length <= 2_000_000;
    Column same = input.key().eqNullSafe(col("__key"));
    Dataset<Row> joined =
        few
            ? rows.join(brief.hint("broadcast"), same, "left")
            : Frames.inOrder(rows, numbered -> numbered.join(brief, same, "left"));
    return joined
        .withColumn("__said", udf(assessment(plan), RESIDUAL).apply(values, col("__fit")))
        .select(
            Stream.concat(Stream.of(rows.columns()).map(Frames::column), Stream.of(col("__said.*")))
                .toArray(Column[]::new));
  }

  private static UDF2<Row, Row, Row> assessment(FitPlan plan) {
    return (values, fit) -> {
      if (values.anyNull() || fit.anyNull()) {
        return null;
      }
      double[] row = IntStream.range(0, values.size()).mapToDouble(values::getDouble).toArray();
      double fitted = plan.formula().fittedAt(row, Frames.doubles(fit, 0));
      double residual = plan.formula().responseAt(row) - fitted;
      double scale =
          fit.getDouble(1)
              * (row.length > plan.formula().columns().size() ? row[row.length - 1] : 1);
      return RowFactory.create(
          fitted,
          residual,
          FitQuality.weight(residual, scale, plan.solver().p()),
          plan.isOutlier(residual, scale));
    };
  }

  private Column[] keyed(List<String> names) {
    List<Column> columns = new ArrayList<>();
    groupName().ifPresent(name -> columns.add(col("key").as(name)));
    names.forEach(name -> columns.add(col(name)));
    return columns.toArray(Column[]::new);
  }
}
