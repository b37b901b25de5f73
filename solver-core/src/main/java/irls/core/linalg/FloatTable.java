package irls.core.linalg;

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

  public static FloatTable of(Matrix matrix) {
    FloatTable table = new FloatTable(matrix.rows(), matrix.columns());
    table.set(0, 0, matrix.data(), 0, table.data.length);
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
