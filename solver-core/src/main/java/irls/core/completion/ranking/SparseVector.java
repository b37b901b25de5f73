package irls.core.completion.ranking;

import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Weights at ascending indices. */
public record SparseVector(int[] indices, double[] weights) implements Serializable {
  public static final SparseVector EMPTY = new SparseVector(new int[0], new double[0]);

  public static SparseVector ofRow(Pattern pattern, double[] values, int row) {
    return new SparseVector(
        pattern.columns(row),
        Arrays.copyOfRange(values, pattern.start(row), pattern.start(row + 1)));
  }

  /** Returns some vectors as the rows of a sparse matrix. */
  public static SparseRows stack(List<SparseVector> rows) {
    Layout layout = Layout.ofSizes(rows.stream().mapToInt(SparseVector::size).toArray());
    int[] indices = new int[layout.size()];
    double[] weights = new double[layout.size()];
    int at = 0;
    for (SparseVector row : rows) {
      System.arraycopy(row.indices, 0, indices, at, row.size());
      System.arraycopy(row.weights, 0, weights, at, row.size());
      at += row.size();
    }
    return new SparseRows(new Pattern(layout.starts(), indices), weights, new double[0]);
  }

  public int size() {
    return indices.length;
  }

  public boolean contains(int index) {
    return Arrays.binarySearch(indices, index) >= 0;
  }

  public SparseVector times(double factor) {
    return new SparseVector(indices, Vectors.times(factor, weights));
  }

  public double dot(SparseVector other) {
    double sum = 0;
    for (int e = 0; e < size(); e++) {
      int at = Arrays.binarySearch(other.indices, indices[e]);
      sum += at < 0 ? 0 : weights[e] * other.weights[at];
    }
    return sum;
  }
}
