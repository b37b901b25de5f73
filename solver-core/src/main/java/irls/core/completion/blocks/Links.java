package irls.core.completion.blocks;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One block of members (rows or columns), their entries, and what they exchange with the other
 * side.
 *
 * <p>A block receives only the partners that it has entries with, in ascending order, and its
 * pattern numbers them by that order. With entries in columns 2, 7 and 9, it calls them 0, 1 and 2.
 *
 * @param first the index of the first member
 * @param entries those of a long column are not here, but in the {@link Shares} of the blocks of
 *     rows
 * @param counts each member's number of entries, wherever they are
 */
public record Links(
    int block,
    int first,
    SparseRows entries,
    int[] counts,
    List<int[]> wanted,
    Layout partners,
    Shares shares)
    implements Exchange.Source, Exchange.User, Serializable {
  /**
   * The entries that a block of rows has in long columns: a row for each such column, whose
   * partners are the block's own members.
   *
   * @param owners these columns, cut by the blocks that they belong to
   */
  public record Shares(int[] columns, Layout owners, SparseRows entries) implements Serializable {
    static Shares none(int blocks) {
      return new Shares(
          new int[0], Layout.ofSizes(new int[blocks]), new SparseRows.Builder(0, 0, false).build());
    }
  }

  public Pattern pattern() {
    return entries.pattern();
  }

  public double[] values() {
    return entries.values();
  }

  @Override
  public int members() {
    return counts.length;
  }

  /** Returns whether a member's entries lie in the blocks of the other side. */
  public boolean isLong(int member) {
    return counts[member] > pattern().length(member);
  }

  /** Returns a column with a function of each member's number of entries. */
  public Matrix ofCounts(IntToDoubleFunction function) {
    return Matrix.ofColumn(Arrays.stream(counts).mapToDouble(function).toArray());
  }

  /**
   * Returns normal numbers for each member, from a stream of its own, so that the blocks do not
   * show.
   */
  public Matrix random(int count, long seed) {
    return Draws.gaussianRows(seed, first, members(), count);
  }
}
