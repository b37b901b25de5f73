package irls.spark.completion;

import static org.apache.spark.sql.functions.col;

import irls.core.completion.EarlierFit;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Repeats;
import irls.core.completion.blocks.ThreadBlocks;
import irls.core.completion.blocks.Triples;
import irls.core.solve.BadInputException;
import irls.spark.io.Boxed;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A table of entries as blocks on one of the engines, with the ids behind their indices. */
public final class IndexedMatrix implements AutoCloseable {
  /** Beyond this, executors are worth the cost of their jobs even if the driver has the memory. */
  private static final long MOST_LOCAL_ENTRIES = 20_000_000;

  private static final long MOST_ENTRIES_IN_BLOCK = 8_000_000;

  private final Dataset<Row> entries;
  private final Options options;
  private final SparkEngine spark;
  private final Engine engine;
  private final long missing;
  private final IdIndex rowIds;
  private final IdIndex columnIds;
  private final BlockMatrix matrix;

  /**
   * How to cut the input.
   *
   * @param partitions the number of blocks, or 0 to suit the cores and the size
   * @param rank what the memory of a local fit is estimated for
   * @param untyped whether ids are strings only because they come from text
   * @param lasting whether a model's tables must outlive the matrix
   */
  public record Options(
      Engine engine,
      int partitions,
      int rank,
      Duplicates duplicates,
      boolean untyped,
      boolean lasting) {}

  /**
   * Reads the columns {@code row}, {@code column}, {@code value} and perhaps {@code weight}, in
   * this order.
   */
  public static IndexedMatrix of(String name, Dataset<Row> entries, Options options) {
    SparkEngine spark =
        new SparkEngine(JavaSparkContext.fromSparkContext(entries.sparkSession().sparkContext()));
    boolean built = false;
    try {
      IndexedMatrix matrix = new IndexedMatrix(name, entries, options, spark);
      built = true;
      return matrix;
    } finally {
      if (!built) {
        spark.close();
      }
    }
  }

  private IndexedMatrix(String name, Dataset<Row> entries, Options options, SparkEngine spark) {
    this.entries = entries;
    this.options = options;
    this.spark = spark;
    Dataset<Row> plain =
        entries
            .withColumn("row", Ids.toLongOrText(entries, "row"))
            .withColumn("column", Ids.toLongOrText(entries, "column"));
    StructType schema = plain.schema();
    JavaRDD<InternalRow> input = plain.queryExecution().toRdd().toJavaRDD();
    Blocks<Chunk> read =
        spark.fix(
            input.mapPartitions(
                rows -> List.of(new Boxed<>(Chunk.of(name, schema, rows))).iterator()));
    Chunk.Census census = read.count() == 0 ? null : read.sum(Chunk::census, Chunk.Census::plus);
    if (census == null || census.entries() == 0) {
      throw new BadInputException(name + ": there are no entries with a value");
    }
    this.missing = census.missing();
    this.engine =
        options.engine() != Engine.AUTO
            ? options.engine()
            : fitsEasily(census) ? Engine.LOCAL : Engine.SPARK;
    Blocks<Chunk> chunks = engine == Engine.LOCAL ? ThreadBlocks.of(read.collect()) : read;
    int blocks = options.partitions() > 0 ? options.partitions() : blocks(census.entries());
    this.rowIds = new IdIndex(chunks, Chunk::rows, census.rowBuckets(), blocks);
    this.columnIds = new IdIndex(chunks, Chunk::columns, census.columnBuckets(), blocks);
    Repeats repeats = options.duplicates() == Duplicates.LAST ? Repeats.LAST : Repeats.MEAN;
    this.matrix = BlockMatrix.of(triples(chunks), rowIds.layout(), columnIds.layout(), repeats);
    if (engine == Engine.LOCAL) {
      read.release();
    }
    if (options.lasting()) {
      spark.outliveResults(
          4.0 * census.entries()
              + (200 + 16.0 * options.rank())
                  * (rowIds.layout().size() + (double) columnIds.layout().size()));
    }
  }

  /** Returns the engine that was chosen. */
  public Engine engine() {
    return engine;
  }

  public BlockMatrix matrix() {
    return matrix;
  }

  /** Returns the number of input rows that had no value, or the weight 0. */
  public long missing() {
    return missing;
  }

  /** Returns the first repeated pair of ids. */
  public List<String> firstRepeat() {
    return List.of(rowIds.id(matrix.repeats().row()), columnIds.id(matrix.repeats().column()));
  }

  /** Returns the rows of a table of entries that have the first repeated pair of ids. */
  public Dataset<Row> firstRepeat(Dataset<Row> table) {
    List<String> ids = firstRepeat();
    return table
        .filter(Ids.toText(table, "row").equalTo(ids.get(0)))
        .filter(Ids.toText(table, "column").equalTo(ids.get(1)))
        .filter(col("value").isNotNull());
  }

  MemberTables rows() {
    Blocks<List<Object>> seen =
        matrix
            .blocks()
            .map(
                block ->
                    IntStream.range(0, block.pattern().rows())
                        .<Object>mapToObj(block.pattern()::columns)
                        .toList());
    return tables(rowIds, "row", matrix.rowCounts(), seen, "seen array<int>");
  }

  MemberTables columns() {
    int[] starts = columnIds.layout().starts();
    Blocks<List<Object>> indices =
        columnIds.numberedIds(
            (block, ids) ->
                IntStream.range(starts[block], starts[block + 1])
                    .<Object>mapToObj(index -> index)
                    .toList());
    return tables(columnIds, "column", matrix.columnCounts(), indices, "index int");
  }

  double meanWeight() {
    return matrix.isWeighted() ? matrix.weights().mean() : 1;
  }

  /** Lets a solver start from a model of other entries. */
  EarlierFit startFrom(CompletionModel model) {
    return new EarlierFit(
        model.rank(),
        model.predictor(),
        () -> rows().beliefsIn(model.rows(), model.rank()),
        () -> columns().beliefsIn(model.columns(), model.rank()),
        model.rows().prior(),
        model.columns().prior());
  }

  @Override
  public void close() {
    spark.close();
  }

  private MemberTables tables(
      IdIndex ids, String side, Blocks<int[]> counts, Blocks<List<Object>> last, String lastField) {
    DataType type =
        options.untyped() && ids.allIntegers()
            ? DataTypes.LongType
            : entries.schema().apply(side).dataType();
    return new MemberTables(
        entries.sparkSession(),
        spark,
        ids,
        type,
        counts,
        last,
        StructType.fromDDL(lastField).fields()[0]);
  }

  private Blocks<Triples> triples(Blocks<Chunk> chunks) {
    Blocks<int[][]> indices =
        rowIds
            .indices(chunks.count())
            .zip(columnIds.indices(chunks.count()), (i, j) -> new int[][] {i, j});
    return chunks.zip(
        indices,
        (chunk, of) ->
            new Triples(
                chunk.rows().decode(of[0]),
                chunk.columns().decode(of[1]),
                chunk.values(),
                chunk.weights()));
  }

  private boolean fitsEasily(Chunk.Census census) {
    // Generous: several copies of each entry, and of each id's factors.
    double bytes = 120.0 * census.entries() + (200 + 100.0 * options.rank()) * census.distinctIds();
    return census.entries() <= MOST_LOCAL_ENTRIES && bytes < Runtime.getRuntime().maxMemory() / 2.0;
  }

  private int blocks(long size) {
    long cores = entries.sparkSession().sparkContext().defaultParallelism();
    if (engine == Engine.LOCAL && !entries.sparkSession().sparkContext().isLocal()) {
      cores = Runtime.getRuntime().availableProcessors();
    }
    long waves = 1 + (size - 1) / (cores * MOST_ENTRIES_IN_BLOCK);
    return (int) Math.min(cores * waves, 1 + size / 10_000);
  }
}
