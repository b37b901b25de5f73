package irls.spark.completion.index;

import static org.apache.spark.sql.functions.col;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Connectivity;
import irls.core.completion.blocks.Duplicates;
import irls.core.completion.blocks.Triples;
import irls.core.solve.BadInputException;
import irls.spark.completion.engine.Engine;
import irls.spark.completion.engine.SparkEngine;
import irls.spark.io.Boxed;
import irls.spark.io.input.EntrySource;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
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
  private final boolean untyped;
  private final int rank;
  private final SparkEngine spark;
  private final Engine engine;
  private final long missing;
  private final IdIndex rowIds;
  private final IdIndex columnIds;
  private final BlockMatrix matrix;
  private Connectivity components;

  /**
   * Reads the entries once.
   *
   * @param rank what the memory of a fit is estimated for
   */
  public static IndexedMatrix of(EntrySource source, IndexOptions options, int rank) {
    Dataset<Row> entries =
        options.duplicates() == Duplicates.LAST ? source.readInOrder() : source.read();
    SparkEngine spark =
        new SparkEngine(JavaSparkContext.fromSparkContext(entries.sparkSession().sparkContext()));
    boolean built = false;
    try {
      IndexedMatrix matrix = new IndexedMatrix(source, entries, options, rank, spark);
      built = true;
      return matrix;
    } finally {
      if (!built) {
        spark.close();
      }
    }
  }

  private IndexedMatrix(
      EntrySource source, Dataset<Row> entries, IndexOptions options, int rank, SparkEngine spark) {
    String name = source.name();
    this.entries = entries;
    this.untyped = source.isUntyped();
    this.rank = rank;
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
    Blocks<Chunk> chunks = engine.take(read);
    int blocks = options.partitions() > 0 ? options.partitions() : blocks(census.entries());
    this.rowIds = new IdIndex(chunks, Chunk::rows, census.rowBuckets(), blocks);
    this.columnIds = new IdIndex(chunks, Chunk::columns, census.columnBuckets(), blocks);

    this.matrix =
        BlockMatrix.of(triples(chunks), rowIds.layout(), columnIds.layout(), options.duplicates());
    if (engine == Engine.LOCAL) {
      read.release();
    }
  }

  /** Makes the tables that are asked for from now on usable after {@link #close}. */
  public void letTablesOutlive() {
    double members = rowIds.layout().size() + (double) columnIds.layout().size();
    spark.outliveResults(4.0 * matrix.values().count() + (200 + 16.0 * rank) * members);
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

  /** Returns those of the rows, and those of the columns. */
  public List<SuspectIds> suspectIds() {
    return List.of(rowIds.suspects(), columnIds.suspects());
  }

  /** Returns the first repeated pair of ids. */
  public List<String> firstDuplicate() {
    return List.of(
        rowIds.id(matrix.duplicates().row()), columnIds.id(matrix.duplicates().column()));
  }

  /** Returns the rows of a table of entries that have the first repeated pair of ids. */
  public Dataset<Row> firstDuplicate(Dataset<Row> table) {
    List<String> ids = firstDuplicate();
    return table
        .filter(Ids.toText(table, "row").equalTo(ids.get(0)))
        .filter(Ids.toText(table, "column").equalTo(ids.get(1)))
        .filter(col("value").isNotNull());
  }

  public Connectivity components() {
    if (components == null) {
      components = Connectivity.of(matrix);
    }
    return components;
  }

  public MemberTables rows() {
    return tables(rowIds, "row", matrix.rowCounts())
        .and(
            "seen array<int>",
            matrix
                .blocks()
                .map(
                    block ->
                        IntStream.range(0, block.pattern().rows())
                            .mapToObj(block.pattern()::columns)
                            .toList()));
  }

  public MemberTables columns() {
    int[] starts = columnIds.layout().starts();
    return tables(columnIds, "column", matrix.columnCounts())
        .and(
            "index int",
            columnIds.numberedIds(
                (block, ids) ->
                    IntStream.range(starts[block], starts[block + 1]).boxed().toList()));
  }

  public double meanWeight() {
    return matrix.isWeighted() ? matrix.weights().mean() : 1;
  }

  /** Turns rows of (row index, column index, fields) into a table of (row, column, fields). */
  public Dataset<Row> named(Blocks<List<Row>> found, StructType fields) {
    StructType indexed =
        new StructType(
            ArrayUtils.addAll(StructType.fromDDL("__i int, __j int").fields(), fields.fields()));
    return entries
        .sparkSession()
        .createDataFrame(spark.flatten(found), indexed)
        .join(rows().byIndex().toDF("__i", "row"), "__i")
        .join(columns().byIndex().toDF("__j", "column"), "__j")
        .select("row", ArrayUtils.insert(0, fields.fieldNames(), "column"));
  }

  @Override
  public void close() {
    spark.close();
  }

  private MemberTables tables(IdIndex ids, String side, Blocks<int[]> counts) {
    DataType type =
        untyped && ids.allIntegers() ? DataTypes.LongType : entries.schema().apply(side).dataType();
    return new MemberTables(
        entries.sparkSession(),
        spark,
        engine,
        ids,
        type,
        counts,
        counts.map(block -> Collections.nCopies(block.length, new Object[0])),
        new StructType());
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
    double bytes = 120.0 * census.entries() + (200 + 100.0 * rank) * census.distinctIds();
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
