package irls.spark.completion;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * A fitted completion, with a table for each side.
 *
 * @param method the name of the method that fitted it
 * @param meanWeight the weight of an entry whose noise is the predictor's
 */
public record CompletionModel(
    String method,
    int rank,
    Predictor predictor,
    double meanWeight,
    Members rows,
    Members columns) {
  /**
   * The rows or the columns.
   *
   * @param name what the training data called their ids
   * @param table id, entries, the columns of a belief, and then a column's {@code index} or, for a
   *     row, the ascending indices that it has {@code seen}
   * @param prior what stands in for an unseen id, if the method has that
   */
  public record Members(String name, Dataset<Row> table, Optional<Prior> prior) {
    /** Returns the members whose ids are in a column of another table. */
    public Dataset<Row> among(Dataset<Row> others, String id) {
      return table.join(
          others.select(Ids.toText(others, id).as("__key")),
          key().equalTo(col("__key")),
          "left_semi");
    }

    Column key() {
      return Ids.toText(table, "id");
    }

    StructType beliefSchema() {
      return prior.isPresent() ? Beliefs.SCHEMA : Beliefs.FACTORS;
    }

    /** Returns what {@link Beliefs#fromRow} reads. */
    Column belief() {
      return struct(
          Arrays.stream(beliefSchema().fieldNames()).map(name -> col(name)).toArray(Column[]::new));
    }
  }

  /** Returns whether the model knows its uncertainty, and can predict for unseen ids. */
  public boolean isProbabilistic() {
    return rows.prior().isPresent();
  }

  public List<String> names() {
    return List.of(rows.name(), columns.name());
  }

  /**
   * Returns (id, features, index, seen) for some of the rows' table. The product of a row's and a
   * column's features is their prediction, before it is clipped.
   */
  public Dataset<Row> rowFeatures(Dataset<Row> some) {
    return some.select(
        col("id"),
        features(col("bias").plus(predictor.mean()), lit(1.0)),
        lit(-1).as("index"),
        col("seen"));
  }

  public Dataset<Row> columnFeatures(Dataset<Row> some) {
    return some.select(
        col("id"), features(lit(1.0), col("bias")), col("index"), lit(new int[0]).as("seen"));
  }

  private Column features(Column... biasTerms) {
    return (isProbabilistic() ? concat(col("factors"), array(biasTerms)) : col("factors"))
        .as("features");
  }
}
