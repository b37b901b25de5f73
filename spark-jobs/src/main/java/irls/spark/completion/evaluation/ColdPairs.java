package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import irls.spark.completion.model.Predictions;
import irls.spark.io.Messages;
import java.util.Arrays;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * How many pairs have an id without entries.
 *
 * @param unknown those of them whose id has no features either
 * @param unpredicted those that have no prediction
 * @param undetermined the known pairs whose ids lie in different components
 */
public record ColdPairs(long pairs, long cold, long unknown, long unpredicted, long undetermined) {
  /** Counts in a table that has {@link Predictions#RESULT}. */
  public static ColdPairs among(Dataset<Row> joined) {
    Column[] counts = counts(lit(true));
    return of(
        joined
            .select(Predictions.RESULT + ".*")
            .agg(counts[0], Arrays.copyOfRange(counts, 1, counts.length))
            .first());
  }

  /** Returns the sums that {@link #of} reads, over some of the predictions. */
  static Column[] counts(Column counted) {
    return new Column[] {
      count(when(counted, 1)).as("pairs"),
      count(when(counted.and(col("cold")), 1)).as("cold"),
      count(when(counted.and(col("unknown")), 1)).as("unknown"),
      count(when(counted.and(col("prediction").isNull()), 1)).as("unpredicted"),
      count(when(counted.and(col("undetermined")), 1)).as("undetermined")
    };
  }

  static ColdPairs of(Row counts) {
    return new ColdPairs(
        counts.getAs("pairs"),
        counts.getAs("cold"),
        counts.getAs("unknown"),
        counts.getAs("unpredicted"),
        counts.getAs("undetermined"));
  }

  public void warn(String method, Messages messages) {
    if (2 * unknown > pairs) {
      messages.warn(
          "%,d of %,d pairs are cold: the model has not seen one of their ids. Are the columns in the right order, and the ids spelled alike?",
          unknown, pairs);
    }
    messages.warnOf(
        unpredicted, "%,d cold pairs have no prediction, as %s has no prior for them", method);
    messages.warnOf(
        undetermined,
        "%,d pairs are undetermined: no chain of entries links their row to their column, so their predictions are not to be trusted");
  }
}
