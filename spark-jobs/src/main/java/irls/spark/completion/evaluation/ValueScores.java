package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.when;

import irls.core.completion.Predictor;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Predictions;
import irls.spark.completion.model.Recommendations;
import irls.spark.io.Messages;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/** How well a model predicts the values of held-out entries, beside the mean plus biases. */
public final class ValueScores {

  /** A model whose error is so many times that of the biases has gone wrong. */
  private static final double WORSE = 1.03;

  private ValueScores() {}

  /**
   * Scores the columns {@code row}, {@code column} and {@code value}. Errors are over the entries
   * that have a prediction.
   */
  public static void report(CompletionModel model, Dataset<Row> test, Scoreboard board) {
    Row sums = sums(model, test);
    ColdPairs entries = ColdPairs.of(sums);
    Messages messages = board.messages();
    board.count("entries", entries.pairs());
    board.count("missing_values", sums.getAs("missing"));
    board.count("cold", entries.cold());
    board.count("unpredicted", entries.unpredicted());
    board.count("undetermined", entries.undetermined());
    Double rmse = sums.getAs("rmse");
    Double baseline = sums.getAs("baseline_rmse");
    board.compare("rmse", rmse, baseline);
    board.compare("mae", sums.getAs("mae"), sums.getAs("baseline_mae"));
    messages.warnOf(sums.getAs("missing"), "skipped %,d test rows without a value");
    entries.warn(model.method(), messages);
    if (rmse == null) {
      messages.warn("no test entry has both a value and a prediction");
      return;
    }
    messages.result(
        "Test RMSE %.4g on %,d entries, against %.4g for the mean%s",
        rmse,
        entries.pairs() - entries.unpredicted(),
        baseline,
        model.hasBaseline() ? " plus a bias for each row and column" : "");
    if (!Baseline.compare("on the test set", rmse, sums.getAs("mean_rmse"), messages)
        && baseline > 0
        && rmse > WORSE * baseline) {
      messages.warn(
          "the model is worse than the mean plus biases; try a lower rank, another method, or standardised columns");
    }
    if (model.scorer().hasDeviations()) {
      board.put("coverage_90", sums.getAs("coverage"));
      messages.result(
          "%.1f%% of the test values lie inside the 90%% interval",
          100 * sums.<Double>getAs("coverage"));
    }
  }

  private static Row sums(CompletionModel model, Dataset<Row> test) {
    Column mean =
        model
            .trainingMean()
            .map(functions::lit)
            .orElseGet(() -> lit(test.agg(avg("value")).first().get(0)));
    Column error = col("prediction").minus(col("value"));
    Column ofMean = when(error.isNotNull(), mean.minus(col("value")));
    Column ofBiases =
        when(
            error.isNotNull(),
            Recommendations.clipped(mean.plus(col("biases")), model).minus(col("value")));
    Column inside = abs(error).leq(col("prediction_sd").multiply(Predictor.HALF_INTERVAL_90));
    return Predictions.joined(model, test, "row", "column")
        .select("value", Predictions.RESULT + ".*")
        .agg(
            count(when(col("value").isNull(), 1)).as("missing"),
            ArrayUtils.addAll(
                ColdPairs.counts(col("value").isNotNull()),
                rootMeanSquare(error).as("rmse"),
                rootMeanSquare(ofBiases).as("baseline_rmse"),
                rootMeanSquare(ofMean).as("mean_rmse"),
                avg(abs(error)).as("mae"),
                avg(abs(ofBiases)).as("baseline_mae"),
                avg(inside.cast(DataTypes.DoubleType)).as("coverage")))
        .first();
  }

  private static Column rootMeanSquare(Column error) {
    return sqrt(avg(error.multiply(error)));
  }
}
