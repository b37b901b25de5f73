package irls.core.linalg;

import java.util.List;

/**
 * A row of single-precision numbers for each column of a {@link Pattern}. A pass over the entries
 * waits mostly for memory, so half the bytes take half the time.
 */
public final class FloatTable {
  final int width;
  final float[] data;

  public FloatTable(int rows, int width) {
    this.width = width;
    this.data = new float[Math.multiplyExact(rows, width)];
  }

  /** Returns the rows of some matrices, one below the other. */
  public static FloatTable of(List<Matrix> parts) {
    FloatTable table =
        new FloatTable(parts.stream().mapToInt(Matrix::rows).sum(), parts.get(0).columns());
    int row = 0;
    for (Matrix part : parts) {
      table.set(row, 0, part.data(), 0, part.data().length);
      row += part.rows();
    }
    return table;
  }

  public void set(int row, int column, double value) {
    data[row * width + column] = (float) value;
  }

  /** Sets so many numbers from a position on. */
  public void set(int row, int column, double[] source, int from, int count) {
    for (int a = 0, at = row * width + column; a < count; a++) {
      data[at + a] = (float) source[from + a];
    }
  }
}
