package irls.spark.completion;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import irls.core.solve.Require;
import irls.spark.completion.evaluation.ColdPairs;
import irls.spark.completion.evaluation.ListScores;
import irls.spark.completion.evaluation.Scoreboard;
import irls.spark.completion.evaluation.ValueScores;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.CompletionModel.Members;
import irls.spark.completion.model.Predictions;
import irls.spark.completion.model.Recommendations;
import irls.spark.completion.model.Similarities;
import irls.spark.io.input.EntryColumns;
import irls.spark.io.input.TableEntries;
import irls.spark.io.result.Output;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What the commands do with a stored model. */
public final class ModelJobs {
  private ModelJobs() {}

  /** Writes {@code predictions}: the table's own columns, and the model's after them. */
  public static ColdPairs predict(
      CompletionModel model, Table pairs, EntryColumns ids, Output output) {
    List<Field> fields =
        Field.all(pairs.width(), pairs.header(), ids.fields(), Predictions.columns(model));
    String rowId = fields.get(ids.fields().get(0).column()).name();
    String columnId = fields.get(ids.fields().get(1).column()).name();
    return predict(model, pairs.readTyped(fields), rowId, columnId, output);
  }

  /**
   * Returns whether a table has room for the model's columns, and lacks the headings of its pairs.
   */
  public static boolean couldBeWide(Table table, CompletionModel model) {
    return !model.names().stream().allMatch(name -> Table.find(table.header(), name).isPresent())
        && table.width() > 3
        && model.columns().table().count() <= table.width();
  }

  /** Writes {@code predictions} for the empty cells of a wide table. */
  public static ColdPairs predictGaps(CompletionModel model, TableEntries cells, Output output) {
    ColdPairs counts =
        predict(
            model,
            cells.readInOrder().where(col("value").isNull()).select("row", "column"),
            "row",
            "column",
            output);
    if (counts.pairs() == 0) {
      output
          .messages()
          .warn(
              "%s is a wide table without an empty cell, so there is nothing to predict",
              cells.name());
    }
    return counts;
  }

  private static ColdPairs predict(
      CompletionModel model, Dataset<Row> pairs, String rowId, String columnId, Output output) {
    Dataset<Row> predictions = Predictions.inOrder(model, pairs, rowId, columnId).cache();
    try {
      ColdPairs counts = ColdPairs.among(predictions);
      counts.warn(model.method(), output.messages());
      output
          .summary()
          .put("pairs", counts.pairs())
          .put("cold", counts.cold())
          .put("undetermined", counts.undetermined())
          .put("unpredicted", counts.unpredicted());
      output.write("predictions", Predictions.spread(model, predictions));
      return counts;
    } finally {
      predictions.unpersist();
    }
  }

  /**
   * Writes {@code recommendations}, and marks the rows that have no entries if there may be any.
   */
  public static void recommend(
      CompletionModel model, Recommendations best, boolean marksCold, Output output) {
    Dataset<Row> found = best.forRows(model);
    Dataset<Row> lists =
        (marksCold
                ? found.join(
                    model.rows().table().select(col("id"), col("entries").equalTo(0).as("cold")),
                    "id")
                : found)
            .cache();
    try {
      Row counts =
          lists
              .agg(
                  count(lit(1)).as("rows"),
                  coalesce(sum(size(col("best"))), lit(0L)).as("recommendations"),
                  count(when(marksCold ? col("cold") : lit(false), 1)).as("cold"))
              .first();
      Stream.of(counts.schema().fieldNames())
          .forEach(name -> output.summary().put(name, counts.<Long>getAs(name)));
      if (counts.<Long>getAs("recommendations") == 0) {
        output.messages().warn("no row has a column left to recommend");
      }
      output.write(
          "recommendations",
          Recommendations.flatten(
              lists,
              List.of(model.rows().name(), model.columns().name(), "prediction"),
              score -> Recommendations.clipped(score, model)));
    } finally {
      lists.unpersist();
    }
  }

  /** Writes {@code similar}. */
  public static void similar(
      CompletionModel model, Similarities nearest, Members side, Output output) {
    Dataset<Row> lists = nearest.among(model, side).cache();
    try {
      output.summary().put("ids", lists.count());
      output.write(
          "similar",
          Recommendations.flatten(
              lists, List.of(side.name(), "similar_" + side.name(), "similarity"), score -> score));
    } finally {
      lists.unpersist();
    }
  }

  /** Scores a model's values, where it and the test set have them, and its lists. */
  public static void evaluate(
      CompletionModel model, TableEntries test, int top, Optional<Double> minValue, Output output) {
    Require.that(
        minValue.isEmpty() || test.hasValues(),
        "%s has no column of values for --min-value; name one with --value-col",
        test.name());
    Scoreboard board = new Scoreboard(output.summary(), "", output.messages());
    if (model.scorer().predictsValues() && test.hasValues()) {
      ValueScores.report(model, test.read(), board);
    }
    new ListScores(top, minValue.orElse(test.hasValues() ? model.scorer().leastLiked() : 0))
        .report(model, test.read(), board);
  }
}
