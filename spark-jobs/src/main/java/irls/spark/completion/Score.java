package irls.spark.completion;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.when;

import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * How well a model predicts held-out entries.
 *
 * @param missing the rows without a value, which are not among the entries
 * @param unpredicted the cold entries of a model without a prior, which the RMSE leaves out
 * @param coverage the share of values inside the 90% interval
 */
public record Score(
    long entries,
    long missing,
    long cold,
    long unpredicted,
    Optional<Double> rmse,
    Optional<Double> coverage) {
  private static final double NORMAL_95TH_PERCENTILE = 1.6448536269514722;

  /** Scores the columns {@code row}, {@code column} and {@code value}. */
  public static Score of(CompletionModel model, Dataset<Row> test) {
    Column known = col("value").isNotNull();
    Column error = col("prediction").minus(col("value"));
    Column inside =
        model.isProbabilistic()
            ? abs(error).leq(col("prediction_sd").multiply(NORMAL_95TH_PERCENTILE))
            : lit(null);
    Row sums =
        Predictions.of(model, test, "row", "column")
            .agg(
                count(when(known, 1)),
                count(when(col("value").isNull(), 1)),
                count(when(known.and(col("cold")), 1)),
                count(when(known.and(error.isNull()), 1)),
                sqrt(avg(error.multiply(error))),
                avg(inside.cast(DataTypes.DoubleType)))
            .first();
    return new Score(
        sums.getLong(0),
        sums.getLong(1),
        sums.getLong(2),
        sums.getLong(3),
        Optional.ofNullable(sums.<Double>getAs(4)),
        Optional.ofNullable(sums.<Double>getAs(5)));
  }
}
