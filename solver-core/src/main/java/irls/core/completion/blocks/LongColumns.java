package irls.core.completion.blocks;

import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The columns whose entries are not brought together. Each block of rows sums over its share of
 * them, and sends the sums.
 *
 * @param indices in ascending order
 */
public record LongColumns(int[] indices) implements Serializable {
  private static final LongColumns NONE = new LongColumns(new int[0]);

  /** A column's sums, to and from one block, have the bytes of about so many partners. */
  private static final int PARTNERS_PER_SUM = 4;

  /** Sums go over the entries several times. That takes as long as sending this share of them. */
  private static final double PARTNERS_PER_ENTRY = 0.05;

  /** Their further tasks take as long as sending so many rows for each block. */
  private static final double PARTNERS_PER_BLOCK = 100_000;

  public static LongColumns all(BlockMatrix matrix) {
    return new LongColumns(IntStream.range(0, matrix.columns().size()).toArray());
  }

  /**
   * Returns those that would make their block take longer than all others.
   *
   * @param fewest the entries that a long column has at least
   */
  public static LongColumns popular(BlockMatrix matrix, int fewest) {
    int blocks = matrix.columns().blocks();
    return blocks == 1
        ? NONE
        : above(matrix, Math.max(fewest, matrix.values().count() / (2L * blocks)));
  }

  /** Returns the columns whose sums are smaller than their rows, if that saves enough bytes. */
  public static Optional<LongColumns> cheaper(BlockMatrix matrix, int fewest) {
    int blocks = matrix.columns().blocks();
    double entries = (double) matrix.values().count();
    double spare =
        rowsSent(matrix, entries) - PARTNERS_PER_ENTRY * entries - PARTNERS_PER_BLOCK * blocks;
    if (matrix.blocks() instanceof ThreadBlocks || spare <= 0) {
      return Optional.empty();
    }
    int most = Math.max(fewest, PARTNERS_PER_SUM * blocks);
    double[] found =
        matrix
            .columnCounts()
            .sum(
                counts ->
                    new double[] {
                      IntStream.of(counts).filter(n -> n > most).count(),
                      IntStream.of(counts).filter(n -> n <= most).sum()
                    },
                (some, more) -> Vectors.plus(some, 1, more));
    return PARTNERS_PER_SUM * found[0] * blocks + rowsSent(matrix, found[1]) < spare
        ? Optional.of(above(matrix, most))
        : Optional.empty();
  }

  /** Returns the expected pairs of a row and a block of columns among so many random entries. */
  private static double rowsSent(BlockMatrix matrix, double entries) {
    double pairs = (double) matrix.rows().size() * matrix.columns().blocks();
    return -pairs * Math.expm1(-entries / pairs);
  }

  private static LongColumns above(BlockMatrix matrix, long most) {
    if (matrix.rows().size() <= most) {
      return NONE;
    }
    Layout layout = matrix.columns();
    return new LongColumns(
        matrix
            .blocks()
            .zip(
                matrix.columnCounts(),
                (block, counts) ->
                    IntStream.range(0, counts.length)
                        .filter(j -> counts[j] > most)
                        .map(j -> layout.start(block.index()) + j)
                        .toArray())
            .collect()
            .stream()
            .flatMapToInt(Arrays::stream)
            .toArray());
  }

  boolean has(int column) {
    return Arrays.binarySearch(indices, column) >= 0;
  }
}
