package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.when;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Predictions;
import irls.spark.io.Messages;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * How well a model predicts held-out entries.
 *
 * @param missing the rows without a value, which are not among the entries
 * @param rmse over the entries that have a prediction
 * @param baseline the RMSE of the training mean, on the same entries
 * @param coverage the share of values inside the 90% interval
 */
public record ValueScores(
    String method,
    ColdPairs entries,
    long missing,
    Optional<Double> rmse,
    Optional<Double> baseline,
    Optional<Double> coverage) {
  private static final double NORMAL_95TH_PERCENTILE = 1.6448536269514722;

  /** Scores the columns {@code row}, {@code column} and {@code value}. */
  public static ValueScores of(CompletionModel model, Dataset<Row> test, double trainingMean) {
    Column error = col("prediction").minus(col("value"));
    Column inside =
        model.scorer().hasDeviations()
            ? abs(error).leq(col("prediction_sd").multiply(NORMAL_95TH_PERCENTILE))
            : lit(null);
    Row sums =
        Predictions.of(model, test, "row", "column")
            .agg(
                count(when(col("value").isNull(), 1)).as("missing"),
                ArrayUtils.addAll(
                    ColdPairs.counts(col("value").isNotNull(), model),
                    sqrt(avg(
                            when(
                                error.isNotNull(),
                                functions.pow(col("value").minus(trainingMean), 2))))
                        .as("baseline"),
                    sqrt(avg(error.multiply(error))).as("rmse"),
                    avg(inside.cast(DataTypes.DoubleType)).as("coverage")))
            .first();
    return new ValueScores(
        model.method(),
        ColdPairs.of(sums),
        sums.getAs("missing"),
        Optional.ofNullable(sums.<Double>getAs("rmse")),
        Optional.ofNullable(sums.<Double>getAs("baseline")),
        Optional.ofNullable(sums.<Double>getAs("coverage")));
  }

  public void report(ObjectNode summary, Messages messages) {
    summary
        .put("test_entries", entries.pairs())
        .put("test_missing_values", missing)
        .put("test_cold", entries.cold())
        .put("test_unpredicted", entries.unpredicted())
        .put("test_undetermined", entries.undetermined())
        .put("test_rmse", rmse.orElse(null))
        .put("test_baseline_rmse", baseline.orElse(null));
    coverage.ifPresent(share -> summary.put("test_coverage_90", share));
    messages.warnOf(missing, "skipped %,d test rows without a value");
    entries.warn(method, messages);
    rmse.ifPresent(
        error ->
            messages.result(
                "Test RMSE %.4g on %,d entries, against %.4g for the training mean",
                error, entries.pairs() - entries.unpredicted(), baseline.orElseThrow()));
    rmse.ifPresent(
        error -> Baseline.compare("on the test set", error, baseline.orElseThrow(), messages));
    coverage.ifPresent(
        share ->
            messages.result("%.1f%% of the test values lie inside the 90%% interval", 100 * share));
  }
}
