package irls.core.completion.blocks;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;

/**
 * One block of members (rows or columns), their entries, and their ties to the other side.
 *
 * <p>A block receives only the partners that it has entries with, in ascending order, and its
 * pattern numbers them by that order. With entries in columns 2, 7 and 9, it calls them 0, 1 and 2.
 *
 * @param first the index of the first member
 * @param values the entries, converted
 * @param weights with a mean of 1 over all blocks, or an empty array
 * @param wanted for each block of the other side, the members of this block that it needs
 */
public record Links(
    int first, Pattern pattern, double[] values, double[] weights, List<int[]> wanted)
    implements Serializable {

  /** A function of a value. */
  @FunctionalInterface
  public interface Conversion extends DoubleUnaryOperator, Serializable {}

  /** Returns the links of a matrix's rows, with standardised values. */
  public static Blocks<Links> of(BlockMatrix matrix) {
    double mean = matrix.values().mean();
    double deviation = matrix.values().deviation();
    return of(matrix, y -> deviation == 0 ? 0 : (y - mean) / deviation);
  }

  /** Returns the links of a matrix's rows, with a function of each value. */
  public static Blocks<Links> of(BlockMatrix matrix, Conversion conversion) {
    Layout partners = matrix.columns();
    double meanWeight = matrix.weights().mean();
    return matrix.blocks().map(block -> of(block, partners, conversion, meanWeight));
  }

  private static Links of(
      EntryBlock block, Layout partners, DoubleUnaryOperator standardise, double meanWeight) {
    Pattern pattern = block.pattern();
    BitSet used = new BitSet();
    List<BitSet> wanted = new ArrayList<>();
    while (wanted.size() < partners.blocks()) {
      wanted.add(new BitSet());
    }
    for (int i = 0; i < pattern.rows(); i++) {
      for (int e = pattern.start(i), end = 0; e < pattern.start(i + 1); e++) {
        int partner = pattern.column(e);
        used.set(partner);
        if (partner >= end) {
          int owner = partners.blockOf(partner);
          wanted.get(owner).set(i);
          end = partners.end(owner);
        }
      }
    }
    return new Links(
        block.firstRow(),
        pattern.renameColumns(ranks(used)),
        Vectors.map(block.values(), standardise),
        Vectors.times(1 / meanWeight, block.weights()),
        wanted.stream().map(members -> members.stream().toArray()).toList());
  }

  /** Returns the function that counts the set bits below a position. */
  private static IntUnaryOperator ranks(BitSet bits) {
    long[] words = bits.toLongArray();
    int[] before = Layout.ofSizes(Arrays.stream(words).mapToInt(Long::bitCount).toArray()).starts();
    return j -> before[j >> 6] + Long.bitCount(words[j >> 6] & ((1L << j) - 1));
  }

  /**
   * Sends a row of numbers for each member to the blocks of the other side that need it. Each of
   * those receives a matrix with a row for each of its partners.
   */
  public static <S> Blocks<Matrix> send(
      Blocks<Links> senders, Blocks<S> state, Blocks.Step<S, Matrix> rows) {
    return senders
        .zip(state, (links, kept) -> links.messages(rows.apply(kept)))
        .exchange(senders.count(), messages -> messages)
        .map(Matrix::stack);
  }

  private List<Matrix> messages(Matrix members) {
    return wanted.stream().map(members::selectRows).toList();
  }

  /**
   * Returns normal numbers for each member, from a stream of its own, so that the blocks do not
   * show.
   */
  public Matrix random(int count, long seed) {
    Matrix numbers = Matrix.zeros(members(), count);
    for (int i = 0; i < members(); i++) {
      System.arraycopy(
          Draws.of(seed, first + i).gaussian(1, count).data(), 0, numbers.data(), i * count, count);
    }
    return numbers;
  }

  public double weight(int entry) {
    return weights.length == 0 ? 1 : weights[entry];
  }

  public int members() {
    return pattern.rows();
  }
}
