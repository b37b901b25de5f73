package irls.spark.completion.model;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_set;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sort_array;

import irls.spark.completion.index.MatrixSide;
import irls.spark.completion.model.CompletionModel.Members;
import irls.spark.io.Ids;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Narrows a model to the rows that get lists, and to the pairs that may stand in them. Ids are
 * matched as text.
 */
public final class Selection {
  private Selection() {}

  /**
   * Returns the model of the rows in a table's first column. One that it has not seen is added,
   * without entries, if the method can stand in for it.
   */
  public static CompletionModel ofRows(CompletionModel model, Dataset<Row> ids) {
    Dataset<Row> known = model.rows().among(ids, ids.columns()[0]);
    return model
        .unseenRow()
        .map(
            unseen -> {
              Dataset<Row> standIn =
                  ids.sparkSession()
                      .createDataFrame(List.of(unseen), model.scorer().memberColumns())
                      .withColumn("entries", lit(0))
                      .withColumn("seen", lit(new int[0]));
              return model.withKeyed(
                  MatrixSide.ROWS, known, unknown(ids, model.rows()).crossJoin(standIn));
            })
        .orElseGet(() -> model.withRows(known));
  }

  /** Returns, as {@code key}, the ids in a table's first column that are not among some members. */
  public static Dataset<Row> unknown(Dataset<Row> ids, Members members) {
    return keys(ids).where(col("key").isNotNull()).except(members.table().select(members.key()));
  }

  public static CompletionModel includingSeen(CompletionModel model) {
    return model.withRows(model.rows().table().withColumn("seen", lit(new int[0])));
  }

  public static CompletionModel onlyColumns(CompletionModel model, Dataset<Row> ids) {
    return model.withColumns(model.columns().among(ids, ids.columns()[0]));
  }

  /** Leaves out the columns in a table of ids, or the pairs in a table of (row id, column id). */
  public static CompletionModel excluding(CompletionModel model, Dataset<Row> ids) {
    Members columns = model.columns();
    if (ids.columns().length == 1) {
      return model.withColumns(
          columns.table().join(keys(ids), columns.key().equalTo(col("key")), "left_anti"));
    }
    Dataset<Row> barred =
        keys(ids)
            .join(columns.table().select(columns.key().as("partner"), col("index")), "partner")
            .groupBy("key")
            .agg(collect_set("index").as("barred"));
    return model.withRows(
        model
            .rows()
            .table()
            .join(barred, model.rows().key().equalTo(col("key")), "left")
            .withColumn(
                "seen",
                coalesce(
                    sort_array(functions.array_union(col("seen"), col("barred"))), col("seen")))
            .drop("key", "barred"));
  }

  private static Dataset<Row> keys(Dataset<Row> ids) {
    return ids.select(
        IntStream.range(0, ids.columns().length)
            .mapToObj(c -> Ids.toText(ids, ids.columns()[c]).as(c == 0 ? "key" : "partner"))
            .toArray(Column[]::new));
  }
}
