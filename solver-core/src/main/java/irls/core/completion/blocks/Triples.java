package irls.core.completion.blocks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Entries in any order, as parallel arrays.
 *
 * @param weights positive, or an empty array where the entries have none
 */
public record Triples(int[] rows, int[] columns, double[] values, double[] weights)
    implements Serializable {

  private Triples ofSize(int size) {
    return new Triples(
        new int[size], new int[size], new double[size], new double[Math.min(size, weights.length)]);
  }

  public int size() {
    return values.length;
  }

  public Triples transpose() {
    return new Triples(columns, rows, values, weights);
  }

  /** Returns the entries of each block of rows, in their present order. */
  public List<Triples> split(Layout layout) {
    if (layout.blocks() == 1) {
      return List.of(this);
    }
    int[] sizes = new int[layout.blocks()];
    for (int row : rows) {
      sizes[layout.blockOf(row)]++;
    }
    List<Triples> parts = new ArrayList<>();
    for (int size : sizes) {
      parts.add(ofSize(size));
    }
    int[] filled = new int[sizes.length];
    for (int e = 0; e < size(); e++) {
      int block = layout.blockOf(rows[e]);
      Triples part = parts.get(block);
      int at = filled[block]++;
      part.rows[at] = rows[e];
      part.columns[at] = columns[e];
      part.values[at] = values[e];
      if (weights.length > 0) {
        part.weights[at] = weights[e];
      }
    }
    return parts;
  }
}
