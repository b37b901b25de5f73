package irls.spark.completion.model;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.slice;
import static org.apache.spark.sql.functions.sort_array;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.transform;

import irls.core.completion.TopScores;
import irls.core.solve.Require;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The best partners of each member, by products of blocks of members. A list is a row (id, best),
 * where best is an array of (id, score), and the score is the prediction before it is clipped.
 */
public record Recommendations(int top, boolean includeSeen) implements Serializable {
  /** The numbers in a block of candidates; more candidates are cut into several. */
  private static final int BLOCK_NUMBERS = 1 << 22;

  private static final int QUERIES_AT_ONCE = 4096;

  /** Some members as (id, member, index, seen). */
  record Listed(Dataset<Row> table, MemberBlock.Features features) {
    static Listed ofRows(CompletionModel model, Dataset<Row> rows) {
      return new Listed(
          rows.select(col("id"), model.member(), lit(-1), col("seen")),
          model.scorer()::rowFeatures);
    }

    static Listed ofColumns(CompletionModel model, Dataset<Row> columns) {
      return new Listed(
          columns.select(col("id"), model.member(), col("index"), lit(new int[0])),
          model.scorer()::columnFeatures);
    }
  }

  public Recommendations {
    Require.between("the number of recommendations", top, 1, 10_000);
  }

  /** Returns the lists of some of a model's rows, given as part of its table. */
  public Dataset<Row> forRows(CompletionModel model, Dataset<Row> rows) {
    return lists(
        Listed.ofRows(model, rows),
        Listed.ofColumns(model, model.columns().table()),
        blockSize(model));
  }

  public Dataset<Row> forColumns(CompletionModel model, Dataset<Row> columns) {
    return lists(
        Listed.ofColumns(model, columns),
        Listed.ofRows(model, model.rows().table()),
        blockSize(model));
  }

  private static int blockSize(CompletionModel model) {
    return BLOCK_NUMBERS / (model.rank() + 2);
  }

  /** Returns rows' lists as (row id, column id, rank, prediction), ordered by row and rank. */
  public static Dataset<Row> flatten(Dataset<Row> lists, CompletionModel model) {
    List<String> names = new ArrayList<>(List.of("rank", "prediction"));
    for (String name : model.names()) {
      boolean taken = name.isEmpty() || names.stream().anyMatch(name::equalsIgnoreCase);
      names.add(names.size() - 2, taken ? (names.size() == 2 ? "row_" : "column_") + name : name);
    }
    return lists
        .orderBy("id")
        .select(col("id"), posexplode(col("best")))
        .select(col("id"), col("col.id"), col("pos").plus(1), clipped(col("col.score"), model))
        .toDF(names.toArray(String[]::new));
  }

  public static Column clipped(Column score, CompletionModel model) {
    return greatest(
        lit(model.scorer().predictor().min()), least(lit(model.scorer().predictor().max()), score));
  }

  Dataset<Row> lists(Listed asked, Listed offered, int blockSize) {
    Dataset<Row> queries = asked.table();
    Dataset<Row> candidates = offered.table();
    MemberBlock.Features ofQuery = asked.features();
    MemberBlock.Features ofCandidate = offered.features();
    int slices = (int) (1 + candidates.count() / blockSize);
    int cores = queries.sparkSession().sparkContext().defaultParallelism();
    JavaRDD<Row> asking = queries.javaRDD();
    asking =
        asking.getNumPartitions() * slices < cores
            ? queries.repartition(cores, col("id")).javaRDD()
            : asking;
    JavaRDD<Row> lists =
        candidates
            .repartition(slices, col("id"))
            .sortWithinPartitions("id")
            .javaRDD()
            .mapPartitions(rows -> MemberBlock.cut(rows, ofCandidate, Integer.MAX_VALUE))
            .cartesian(
                asking.mapPartitions(rows -> MemberBlock.cut(rows, ofQuery, QUERIES_AT_ONCE)))
            .flatMap(pair -> best(pair._2, pair._1));
    StructType partner =
        new StructType().add(candidates.schema().apply("id")).add("score", DataTypes.DoubleType);
    Dataset<Row> partial =
        queries
            .sparkSession()
            .createDataFrame(
                lists,
                new StructType()
                    .add(queries.schema().apply("id"))
                    .add("best", DataTypes.createArrayType(partner)));
    return slices == 1 ? partial : merged(partial);
  }

  private Iterator<Row> best(MemberBlock queries, MemberBlock candidates) {
    List<TopScores> tops =
        TopScores.of(
            queries.features(),
            candidates.features(),
            top,
            (q, c) ->
                includeSeen
                    || !(queries.hasSeen(q, candidates.index()[c])
                        || candidates.hasSeen(c, queries.index()[q])));
    return IntStream.range(0, tops.size())
        .mapToObj(
            q -> {
              Row[] list = new Row[tops.get(q).size()];
              Arrays.setAll(
                  list,
                  place ->
                      RowFactory.create(
                          candidates.ids()[tops.get(q).candidate(place)],
                          tops.get(q).score(place)));
              return RowFactory.create(queries.ids()[q], list);
            })
        .iterator();
  }

  private Dataset<Row> merged(Dataset<Row> partial) {
    Column all = functions.flatten(collect_list("best"));
    Column ordered =
        sort_array(
            transform(
                all,
                each ->
                    struct(
                        functions.negate(each.getField("score")).as("rank"), each.as("partner"))));
    return partial.groupBy("id").agg(slice(ordered, 1, top).getField("partner").as("best"));
  }
}
