package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import irls.core.completion.ranking.ListQuality;
import irls.spark.completion.index.Ids;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.Recommendations;
import irls.spark.io.Messages;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * How well a model's lists find held-out entries, beside lists of the most popular columns.
 *
 * @param leastLiked the least value of an entry that is wanted
 */
public record ListScores(int top, double leastLiked) {
  public static final int USUAL_TOP = 20;

  /** The quality of some lists, and the share of the columns that stand in any. */
  private record Measured(ListQuality quality, double catalogueShare) {}

  /** Scores the columns {@code row}, {@code column} and {@code value}. */
  public void report(CompletionModel model, Dataset<Row> test, Scoreboard board) {
    Dataset<Row> pairs =
        test.groupBy(Ids.toText(test, "row").as("row"), Ids.toText(test, "column").as("column"))
            .agg((model.scorer().predictsValues() ? avg("value") : sum("value")).as("value"))
            .cache();
    try {
      Dataset<Row> wanted = pairs.where(col("value").geq(leastLiked));
      account(model, pairs, wanted, board);
      CompletionModel asked = model.withRows(model.rows().among(wanted, "row"));
      Recommendations best = new Recommendations(top);
      long columns = model.columns().table().count();
      report(
          measure(best.forRows(asked), wanted, columns),
          measure(best.popular(asked), wanted, columns),
          model,
          board);
    } finally {
      pairs.unpersist();
    }
  }

  private void account(
      CompletionModel model, Dataset<Row> pairs, Dataset<Row> wanted, Scoreboard board) {
    Dataset<Row> rows = model.rows().table().select(model.rows().key().as("row"), col("seen"));
    Dataset<Row> columns =
        model.columns().table().select(model.columns().key().as("column"), col("index"));
    Column known = col("seen").isNotNull();
    Row counts =
        wanted
            .join(columns, new String[] {"column"}, "left")
            .groupBy("row")
            .agg(count(lit(1)).as("wanted"), collect_list("index").as("indices"))
            .join(rows, new String[] {"row"}, "left")
            .agg(
                count(when(known, 1)).as("rows"),
                count(when(col("seen").isNull(), 1)).as("cold_rows"),
                total(known, col("wanted")).as("wanted"),
                total(known, col("wanted").minus(size(col("indices")))).as("unknown_columns"),
                total(known, size(functions.array_intersect(col("indices"), col("seen"))))
                    .as("already_seen"))
            .first();
    Stream.of(counts.schema().fieldNames()).forEach(name -> board.count(name, counts.getAs(name)));
    long cold = counts.getAs("cold_rows");
    long unknown = counts.getAs("unknown_columns");
    long seen = counts.getAs("already_seen");
    Messages messages = board.messages();
    if (!model.scorer().predictsValues()) {
      messages.warnOf(
          pairs.where(col("value").isNull()).count(), "skipped %,d test pairs without a value");
    }
    if (cold > 0) {
      messages.result("Left out %,d test rows that are new to the model", cold);
    }
    if (unknown + seen > 0) {
      messages.result(
          "No list can have %,d of the %,d wanted entries: %,d are in new columns, and %,d were seen in training",
          unknown + seen, counts.<Long>getAs("wanted"), unknown, seen);
    }
    if (cold > counts.<Long>getAs("rows") || 2 * (unknown + seen) > counts.<Long>getAs("wanted")) {
      messages.warn(
          "most test entries cannot be recommended, as their ids are new or they were seen in training. Is this the right file, with the ids spelled alike?");
    }
  }

  private static Column total(Column counted, Column amount) {
    return coalesce(sum(when(counted, amount)), lit(0L));
  }

  private Measured measure(Dataset<Row> lists, Dataset<Row> wanted, long columns) {
    lists.cache();
    try {
      return new Measured(
          Places.quality(
              Places.add("place", wanted, "row", "column", lists).select("row", "place"), top),
          lists.select(explode(col("best.id"))).distinct().count() / (double) columns);
    } finally {
      lists.unpersist();
    }
  }

  private void report(Measured ours, Measured popular, CompletionModel model, Scoreboard board) {
    ListQuality own = ours.quality();
    ListQuality base = popular.quality();
    Messages messages = board.messages();
    if (own.lists() == 0) {
      messages.warn(
          "no row that the model knows has a wanted test entry, so its lists cannot be scored");
      return;
    }
    messages.result(
        "%-34s %8s  %s",
        String.format(Locale.ROOT, "Lists of %d for %,d rows", top, own.lists()),
        "model",
        "most popular");
    compare("recall", own.recall(), base.recall(), board);
    compare("ndcg", own.ndcg(), base.ndcg(), board);
    compare("map", own.averagePrecision(), base.averagePrecision(), board);
    compare("hit_rate", own.hit(), base.hit(), board);
    compare("catalogue_share", ours.catalogueShare(), popular.catalogueShare(), board);
    if (own.ndcg() <= base.ndcg()) {
      messages.warn(
          "the lists are no better than the most popular columns%s",
          model.scorer().predictsValues() ? "; the method implicit makes better ones" : "");
    }
  }

  private static void compare(String name, double own, double popular, Scoreboard board) {
    board.compare(name, own, popular);
    board.messages().result("  %-32s %8.4f  %12.4f", name, own, popular);
  }
}
