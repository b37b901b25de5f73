package irls.spark.completion;

import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A fitted completion, with a table for each side.
 *
 * @param method the name of the method that fitted it
 */
public record CompletionModel(
    String method, int rank, Predictor predictor, Members rows, Members columns) {

  /**
   * The rows or the columns.
   *
   * @param name what the training data called their ids
   * @param table id, entries, and the columns of a belief
   * @param prior what stands in for an unseen id, if the method has that
   */
  public record Members(String name, Dataset<Row> table, Optional<Prior> prior) {}

  /** Returns whether the model knows its uncertainty, and can predict for unseen ids. */
  public boolean isProbabilistic() {
    return rows.prior().isPresent();
  }
}
