package irls.core.completion.blocks;

import irls.core.completion.blocks.EntryBlock.DuplicateCount;
import irls.core.linalg.Draws;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The seen entries of a matrix, kept in blocks of rows.
 *
 * @param columns how the columns are cut when they take the place of the rows; it has as many
 *     blocks as {@code rows}
 */
public record BlockMatrix(
    Layout rows,
    Layout columns,
    Blocks<EntryBlock> blocks,
    Moments values,
    Moments weights,
    DuplicateCount duplicates)
    implements Kept {

  /** A test of one entry of one row, both counted within their block. */
  @FunctionalInterface
  public interface EntryTest extends Serializable {
    boolean keeps(EntryBlock block, int row, int entry);

    /** Keeps a random share of the entries, which does not depend on the blocks. */
    static EntryTest drawing(double share, long seed) {
      return (block, i, e) ->
          Draws.lot(seed, (long) (block.firstRow() + i) << 32 | block.pattern().column(e)) < share;
    }

    default EntryTest negate() {
      return (block, i, e) -> !keeps(block, i, e);
    }
  }

  private record Parcel(int receiver, Triples entries) implements Serializable {}

  private record Survey(Moments values, Moments weights, DuplicateCount duplicates)
      implements Serializable {
    Survey plus(Survey other) {
      return new Survey(
          values.plus(other.values),
          weights.plus(other.weights),
          duplicates.plus(other.duplicates));
    }
  }

  /** Sorts entries, which are in the order of the input, into their blocks. */
  public static BlockMatrix of(
      Blocks<Triples> entries, Layout rows, Layout columns, Duplicates policy) {
    return surveyed(rows, columns, distribute(entries, rows).map(block -> block.merged(policy)));
  }

  /** Returns a matrix of one block, in this process. */
  public static BlockMatrix of(SparseRows entries, int columns) {
    Pattern pattern = entries.pattern();
    return surveyed(
        Layout.even(pattern.rows(), 1),
        Layout.even(columns, 1),
        ThreadBlocks.of(
            List.of(
                new EntryBlock(
                    0, 0, pattern, entries.values(), entries.weights(), DuplicateCount.NONE))));
  }

  /** Brings all entries to the caller. */
  public SparseRows collect() {
    SparseRows.Builder all =
        new SparseRows.Builder(rows.size(), Math.toIntExact(values.count()), isWeighted());
    for (EntryBlock block : blocks.collect()) {
      SparseRows own = block.entries();
      for (int i = 0; i < block.pattern().rows(); i++) {
        all.append(own, i, column -> column);
        all.endRow();
      }
    }
    return all.build();
  }

  /** Returns the entries that pass a test, in kept blocks of the same shape. */
  public BlockMatrix where(EntryTest test) {
    return with(blocks.map(block -> block.where(test)));
  }

  /** Returns other values at the same positions, in kept blocks. */
  public BlockMatrix withValues(Blocks<double[]> others) {
    return with(blocks.zip(others, (block, own) -> block.with(own, block.weights())));
  }

  BlockMatrix with(Blocks<EntryBlock> others) {
    return surveyed(rows, columns, others);
  }

  /** Returns the matrix without its empty rows and columns, in kept blocks. */
  public BlockMatrix withoutEmpty() {
    Layout usedRows = nonEmpty(rowCounts());
    try (Blocks<int[]> counts = columnCounts().keep()) {
      return surveyed(
          usedRows,
          nonEmpty(counts),
          blocks.zip(counts.toAll(), (block, all) -> withoutEmpty(block, usedRows, all)));
    }
  }

  private static EntryBlock withoutEmpty(EntryBlock block, Layout rows, List<int[]> columnCounts) {
    int[] names =
        Layout.ofSizes(
                columnCounts.stream().flatMapToInt(Arrays::stream).map(Integer::signum).toArray())
            .starts();
    return new EntryBlock(
        block.index(),
        rows.start(block.index()),
        block.pattern().withoutEmptyRows().renameColumns(j -> names[j]),
        block.values(),
        block.weights(),
        block.duplicates());
  }

  private static Layout nonEmpty(Blocks<int[]> counts) {
    return Layout.ofSizes(
        counts.map(block -> Arrays.stream(block).map(Integer::signum).sum()).collect().stream()
            .mapToInt(size -> size)
            .toArray());
  }

  static BlockMatrix surveyed(Layout rows, Layout columns, Blocks<EntryBlock> found) {
    Blocks<EntryBlock> blocks = found.keep();
    Survey survey =
        blocks.sum(
            block ->
                new Survey(
                    Moments.of(block.values()), Moments.of(block.weights()), block.duplicates()),
            Survey::plus);
    return new BlockMatrix(
        rows, columns, blocks, survey.values(), survey.weights(), survey.duplicates());
  }

  /** Returns the transpose, whose blocks are not kept. */
  public BlockMatrix transpose() {
    Blocks<Triples> flipped = blocks.map(block -> block.triples().transpose());
    return new BlockMatrix(
        columns, rows, distribute(flipped, columns), values, weights, duplicates);
  }

  public MatrixSize size() {
    return new MatrixSize((double) values.count(), rows.size(), columns.size());
  }

  /** Returns the number of parameters of a matrix of this shape and a given rank. */
  public double degreesOfFreedom(int rank) {
    return size().degreesOfFreedom(rank);
  }

  /** Returns the number of entries per degree of freedom. */
  public double oversampling(int rank) {
    return size().oversampling(rank);
  }

  /** Returns rows times columns. */
  public double cells() {
    return (double) rows.size() * columns.size();
  }

  /** Returns the share of the cells that have an entry. */
  public double share() {
    return size().share();
  }

  /** Returns the geometric mean of a positive number of each entry: its value or its weight. */
  public double geometricMean(Blocks.Step<EntryBlock, double[]> numbers) {
    double logs =
        blocks.sum(block -> Arrays.stream(numbers.apply(block)).map(Math::log).sum(), Double::sum);
    return Math.exp(logs / values.count());
  }

  public boolean isWeighted() {
    return weights.count() > 0;
  }

  public BlockMatrix keep() {
    return new BlockMatrix(rows, columns, blocks.keep(), values, weights, duplicates);
  }

  @Override
  public void close() {
    blocks.close();
  }

  /** Returns the number of entries in each row, in blocks of rows. */
  public Blocks<int[]> rowCounts() {
    return blocks.map(
        block -> IntStream.range(0, block.pattern().rows()).map(block.pattern()::length).toArray());
  }

  /** Returns the number of entries in each column, in blocks of columns. */
  public Blocks<int[]> columnCounts() {
    int size = columns.size();
    return columnSums(blocks.map(block -> block.columnSums(size, e -> 1)))
        .map(sums -> Arrays.stream(sums).mapToInt(count -> (int) count).toArray());
  }

  /**
   * Adds up one array over all columns from each block, and returns the sums in blocks of columns.
   */
  public Blocks<double[]> columnSums(Blocks<double[]> parts) {
    Layout layout = columns;
    return parts
        .exchange(
            layout.blocks(), all -> layout.each((from, to) -> Arrays.copyOfRange(all, from, to)))
        .map(
            sent -> {
              double[] sums = new double[sent.get(0).length];
              sent.forEach(part -> Vectors.add(sums, 1, part));
              return sums;
            });
  }

  static Blocks<EntryBlock> distribute(Blocks<Triples> entries, Layout rows) {
    return entries
        .exchange(rows.blocks(), triples -> address(triples.split(rows)))
        .map(
            parcels -> {
              List<Triples> parts = parcels.stream().map(Parcel::entries).toList();
              return EntryBlock.of(parcels.get(0).receiver(), rows, parts);
            });
  }

  private static List<Parcel> address(List<Triples> parts) {
    return IntStream.range(0, parts.size()).mapToObj(b -> new Parcel(b, parts.get(b))).toList();
  }
}
