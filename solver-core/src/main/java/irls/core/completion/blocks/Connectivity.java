package irls.core.completion.blocks;

import irls.core.linalg.Pattern;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The groups of rows and columns that chains of entries connect. Nothing in the data says how the
 * values of one group relate to those of another.
 *
 * @param ofColumn numbered from 0 by their first columns; -1 for a column without entries
 * @param columns how many each has
 */
public record Connectivity(int[] ofColumn, int[] columns) implements Serializable {
  /**
   * Each block joins the columns that its rows connect, and the blocks' forests are joined in turn.
   */
  public static Connectivity of(BlockMatrix matrix) {
    int size = matrix.columns().size();
    int[] parents =
        matrix.blocks().sum(block -> forest(block.pattern(), size), Connectivity::joined);
    int[] ofColumn = new int[size];
    int count = 0;
    for (int j = 0; j < size; j++) {
      ofColumn[j] = parents[j] < 0 ? -1 : parents[j] == j ? count++ : ofColumn[parents[j]];
    }
    int[] columns = new int[count];
    Arrays.stream(ofColumn)
        .filter(component -> component >= 0)
        .forEach(component -> columns[component]++);
    return new Connectivity(ofColumn, columns);
  }

  public int count() {
    return columns.length;
  }

  /** Returns the component of one of a block's rows, or -1 if it has no entries. */
  public int ofRow(EntryBlock block, int row) {
    return block.pattern().length(row) == 0
        ? -1
        : ofColumn[block.pattern().column(block.pattern().start(row))];
  }

  /** A column's parent is never after it, a root is its own, and an unused column has -1. */
  private static int[] forest(Pattern pattern, int size) {
    int[] parents = new int[size];
    Arrays.fill(parents, -1);
    for (int i = 0; i < pattern.rows(); i++) {
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        join(parents, pattern.column(pattern.start(i)), pattern.column(e));
      }
    }
    return parents;
  }

  private static int[] joined(int[] parents, int[] others) {
    for (int j = 0; j < others.length; j++) {
      if (others[j] >= 0) {
        join(parents, j, others[j]);
      }
    }
    return parents;
  }

  private static void join(int[] parents, int a, int b) {
    int first = root(parents, a);
    int second = root(parents, b);
    parents[Math.max(first, second)] = Math.min(first, second);
  }

  private static int root(int[] parents, int column) {
    if (parents[column] < 0) {
      parents[column] = column;
    }
    int at = column;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
