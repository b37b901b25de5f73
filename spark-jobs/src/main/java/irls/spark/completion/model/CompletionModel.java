package irls.spark.completion.model;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import irls.spark.completion.index.Ids;
import irls.spark.completion.method.Scorer;
import irls.spark.io.Frames;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;

/**
 * A fitted completion, with a table for each side.
 *
 * @param method the name of the method that fitted it
 * @param meanWeight the weight of an entry whose noise is the predictor's
 */
public record CompletionModel(
    String method, Scorer scorer, double meanWeight, Members rows, Members columns) {
  /**
   * The rows or the columns.
   *
   * @param name what the training data called their ids
   * @param table id, entries, the method's own columns, and then a column's {@code index} or, for a
   *     row, the ascending indices that it has {@code seen}; last, if there are several, its {@code
   *     component}
   */
  public record Members(String name, Dataset<Row> table) {
    /** Returns the members whose ids are in a column of another table. */
    public Dataset<Row> among(Dataset<Row> others, String id) {
      return table.join(
          others.select(Ids.toText(others, id).as("__key")),
          key().equalTo(col("__key")),
          "left_semi");
    }

    /** Returns the text by which ids are compared. */
    public Column key() {
      return Ids.toText(table, "id");
    }
  }

  public int rank() {
    return scorer.rank();
  }

  /** Returns whether the entries fell into several components, between which nothing is known. */
  public boolean hasComponents() {
    return List.of(columns.table().columns()).contains("component");
  }

  /** Returns a member's component in either table. It is null for a row that spans several. */
  Column component() {
    return hasComponents() ? col("component") : lit(0);
  }

  public List<String> names() {
    return List.of(rows.name(), columns.name());
  }

  /** Returns the method's own columns of either table as one, in the form that the scorer reads. */
  public Column member() {
    return struct(
        Arrays.stream(scorer.memberColumns().fieldNames())
            .map(Frames::column)
            .toArray(Column[]::new));
  }

  /**
   * Returns (id, features). The product of a row's and a column's is their prediction, unclipped.
   */
  public Dataset<Row> rowFeatures() {
    return features(rows, scorer::rowFeatures);
  }

  public Dataset<Row> columnFeatures() {
    return features(columns, scorer::columnFeatures);
  }

  private Dataset<Row> features(Members side, UDF1<Row, double[]> features) {
    return side.table()
        .select(col("id"), udf(features, Scorer.NUMBERS).apply(member()).as("features"));
  }
}
