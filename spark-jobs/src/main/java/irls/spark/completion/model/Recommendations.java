package irls.spark.completion.model;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.slice;
import static org.apache.spark.sql.functions.sort_array;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.transform;

import irls.core.completion.ranking.Candidates;
import irls.core.completion.ranking.TopList;
import irls.core.solve.Require;
import irls.spark.io.Frames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * where best is an array of (id, score), and the score is the prediction before it is clipped. A
 * pair that the row has seen is left out.
 */
public record Recommendations(int top) implements Serializable {
  /** The numbers in a block of candidates; more candidates are cut into several. */
  private static final int BLOCK_NUMBERS = 1 << 22;

  private static final int QUERIES_AT_ONCE = 4096;

  /** Some members as (id, member, index, seen). */
  record Listed(Dataset<Row> table, MemberBlock.Features features) {
    static Listed ofRows(Dataset<Row> rows, Column member, MemberBlock.Features features) {
      return new Listed(rows.select(col("id"), member, lit(-1), col("seen")), features);
    }

    static Listed ofColumns(Dataset<Row> columns, Column member, MemberBlock.Features features) {
      return new Listed(columns.select(col("id"), member, col("index"), lit(new int[0])), features);
    }

    static Listed ofRows(CompletionModel model) {
      return ofRows(
          model.rows().table(),
          model.member(),
          new MemberBlock.Features(model.scorer()::rowFeatures, model.scorer()::sparseFeatures));
    }

    static Listed ofColumns(CompletionModel model) {
      return ofColumns(
          model.columns().table(),
          model.member(),
          new MemberBlock.Features(model.scorer()::columnFeatures, model.scorer()::sparseFeatures));
    }
  }

  private record Offered(MemberBlock members, Candidates arranged) {}

  public Recommendations {
    Require.between("the number of recommendations", top, 1, 10_000);
  }

  public Dataset<Row> forRows(CompletionModel model) {
    return lists(Listed.ofRows(model), Listed.ofColumns(model), blockSize(model));
  }

  public Dataset<Row> forColumns(CompletionModel model) {
    return lists(Listed.ofColumns(model), Listed.ofRows(model), blockSize(model));
  }

  /** Returns the rows' lists of the columns that have the most entries. */
  public Dataset<Row> popular(CompletionModel model) {
    MemberBlock.Features number =
        MemberBlock.Features.ofDense(member -> new double[] {member.getInt(0)});
    int mostSeen = model.rows().table().agg(coalesce(max("entries"), lit(0))).first().getInt(0);
    Dataset<Row> leaders =
        model.columns().table().orderBy(col("entries").desc(), col("id")).limit(top + mostSeen);
    return lists(
        Listed.ofRows(model.rows().table(), struct(lit(1)), number),
        Listed.ofColumns(leaders, struct("entries"), number),
        BLOCK_NUMBERS / 8);
  }

  static int blockSize(CompletionModel model) {
    return BLOCK_NUMBERS / (model.rank() + 2);
  }

  /**
   * Returns lists as (id, partner's id, rank, score) and their other columns, ordered by id and
   * rank.
   *
   * @param names for the two ids and the score; that of an id gives way if it is taken
   */
  public static Dataset<Row> flatten(
      Dataset<Row> lists, List<String> names, UnaryOperator<Column> score) {
    List<String> others = Stream.of(lists.columns()).skip(2).toList();
    List<String> all = new ArrayList<>(List.of("rank", names.get(2)));
    all.addAll(others);
    for (int side = 0; side < 2; side++) {
      String name = names.get(side);
      boolean taken = name.isEmpty() || all.stream().anyMatch(name::equalsIgnoreCase);
      all.add(side, taken ? (side == 0 ? "row_" : "column_") + name : name);
    }
    Stream<Column> columns =
        Stream.of(col("id"), col("col.id"), col("pos").plus(1), score.apply(col("col.score")));
    return lists
        .orderBy("id")
        .select(col("*"), posexplode(col("best")))
        .select(Stream.concat(columns, others.stream().map(Frames::column)).toArray(Column[]::new))
        .toDF(all.toArray(String[]::new));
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
    JavaRDD<Row> asking = Frames.rows(queries);
    int partitions = asking.getNumPartitions();
    // Every task arranges its slice of the candidates anew, so there are few tasks.
    asking =
        partitions * slices < cores
            ? Frames.rows(queries.repartition(cores, col("id")))
            : asking.coalesce(cores * (1 + partitions / (8 * cores)));
    JavaRDD<Row> lists =
        Frames.rows(candidates.repartition(slices, col("id")).sortWithinPartitions("id"))
            .mapPartitions(rows -> MemberBlock.cut(rows, ofCandidate, Integer.MAX_VALUE))
            .map(block -> new Offered(block, new Candidates(block.vectors())))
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

  private Iterator<Row> best(MemberBlock queries, Offered offered) {
    MemberBlock candidates = offered.members();
    List<TopList> tops =
        offered
            .arranged()
            .best(
                queries.vectors(),
                top,
                (q, c) ->
                    !(queries.hasSeen(q, candidates.index()[c])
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
