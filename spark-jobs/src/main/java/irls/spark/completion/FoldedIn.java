package irls.spark.completion;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.first;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.sort_array;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import irls.core.completion.FoldIn;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.spark.completion.CompletionModel.Members;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;

/**
 * A model with more rows, found from their entries without a refit.
 *
 * @param rows how many were added or replaced
 * @param warnings about entries that were not used as they were given
 */
public record FoldedIn(CompletionModel model, long rows, List<String> warnings) {
  /**
   * Reads the columns {@code row}, {@code column}, {@code value} and, if there is one, {@code
   * weight}.
   */
  public static FoldedIn of(CompletionModel model, Dataset<Row> entries) {
    Column weight =
        List.of(entries.columns()).contains("weight")
            ? col("weight").divide(model.meanWeight())
            : lit(1.0);
    Members columns = model.columns();
    Dataset<Row> given =
        entries
            .select(
                Ids.toText(entries, "row").as("key"),
                Ids.toText(entries, "column").as("partner"),
                col("value"),
                weight.as("weight"))
            .join(
                columns
                    .table()
                    .select(
                        columns.key().as("partner"), col("index"), columns.belief().as("belief")),
                new String[] {"partner"},
                "left");
    Column valued = col("value").isNotNull().and(col("weight").gt(0));
    Dataset<Row> grouped =
        given
            .where(valued.and(col("index").isNotNull()))
            .groupBy("key", "index")
            .agg(
                sum(col("value").multiply(col("weight"))).divide(sum("weight")).as("value"),
                avg("weight").as("weight"),
                first("belief").as("belief"),
                count(lit(1)).as("copies"))
            .groupBy("key")
            .agg(
                sort_array(collect_list(struct("index", "value", "weight", "belief"))).as("all"),
                sum(col("copies").minus(1)).as("repeats"));
    Dataset<Row> old = model.rows().table().withColumn("key", model.rows().key());
    DataType type = old.schema().apply("id").dataType();
    Row unused =
        given
            .agg(
                count(when(valued, null).otherwise(1)),
                count(when(valued.and(col("index").isNull()), 1)))
            .first();
    Row counts =
        grouped
            .join(old.select("key", "entries"), new String[] {"key"}, "left")
            .agg(
                count(lit(1)),
                count("entries"),
                coalesce(sum("repeats"), lit(0L)),
                count(when(size(col("all")).lt(model.isProbabilistic() ? 0 : model.rank()), 1)),
                count(when(Ids.fits("key", type), 1)))
            .first();
    List<String> warnings = new ArrayList<>();
    note(warnings, unused.getLong(0), "skipped %,d entries without a value or of weight 0");
    note(warnings, unused.getLong(1), "skipped %,d entries in columns that the model has not seen");
    note(
        warnings,
        counts.getLong(1),
        "%,d rows were in the model already, and now follow these entries alone");
    note(warnings, counts.getLong(2), "%,d duplicate entries were averaged");
    note(
        warnings,
        counts.getLong(3),
        "%,d rows have fewer entries than the rank and cannot be determined");
    // Where a new id does not fit the type of the others, all become text.
    Column id =
        counts.getLong(4) == counts.getLong(0) ? Ids.fromText(col("key"), type) : col("key");
    Dataset<Row> added =
        grouped
            .withColumn(
                "belief",
                udf(
                        belief(model.predictor(), model.rows().prior().orElse(null)),
                        model.rows().beliefSchema())
                    .apply(col("all")))
            .select(
                col("key"),
                size(col("all")).as("entries"),
                col("belief.*"),
                col("all.index").as("seen"));
    Dataset<Row> all =
        old.drop("id")
            .join(added.select("key"), new String[] {"key"}, "left_anti")
            .unionByName(added);
    Members rows =
        new Members(
            model.rows().name(),
            all.select(id.as("id"), col("*")).drop("key"),
            model.rows().prior());
    return new FoldedIn(
        new CompletionModel(
            model.method(), model.rank(), model.predictor(), model.meanWeight(), rows, columns),
        counts.getLong(0),
        warnings);
  }

  private static UDF1<scala.collection.Seq<Row>, Row> belief(Predictor predictor, Prior prior) {
    return all -> {
      List<Row> entries = RowFactory.create(all).getList(0);
      FoldIn row =
          new FoldIn(
              entries.stream().map(entry -> Beliefs.fromRow(entry.getStruct(3))).toList(),
              entries.stream().mapToDouble(entry -> entry.getDouble(1)).toArray(),
              entries.stream().mapToDouble(entry -> entry.getDouble(2)).toArray());
      return RowFactory.create(
          prior == null
              ? new Object[] {row.leastSquares()}
              : Beliefs.toValues(row.posterior(predictor, prior)));
    };
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void note(List<String> warnings, long count, String format) {
    if (count > 0) {
      warnings.add(String.format(Locale.ROOT, format, count));
    }
  }
}
