package irls.core.linalg;

/**
 * The rows of a {@link FloatTable} at the entries of one row of a {@link Pattern}, copied next to
 * each other. They are fetched from all over the memory once, and BLAS then finds them in the
 * cache. Below, x is such a row.
 */
public final class Panel {
  /** Entries for one call of BLAS, which costs as much as the arithmetic of a hundred. */
  private static final int BATCH = 512;

  /** The most batches that are kept; any others are fetched each time. */
  private static final int KEPT_BATCHES = 128;

  /** So many rows are asked for at once, and then copied while they are in the nearest cache. */
  private static final int FETCHED = 64;

  private static final int CACHE_LINE = 16;
  private static final int CACHED_NUMBERS = 1 << 16;

  private final Pattern pattern;
  private final FloatTable table;
  private final int width;
  private final float[][] batches = new float[KEPT_BATCHES + 1][];

  private final float[] perEntry = new float[BATCH + 1];
  private int start;
  private int length;

  public Panel(Pattern pattern, FloatTable table) {
    this.pattern = pattern;
    this.table = table;
    this.width = table.width;
  }

  /** Turns to a row. */
  public void load(int row) {
    start = pattern.start(row);
    length = pattern.length(row);
    for (int from = 0; from < Math.min(length, KEPT_BATCHES * BATCH); from += BATCH) {
      fetch(from);
    }
  }

  /**
   * Returns the sum of w r^2 over the entries, and sets {@code out} to the sum of w r x, where r =
   * t - x . u.
   */
  public double residuals(float[] w, float[] t, float[] u, float[] out) {
    double sum = 0;
    for (int from = 0; from < length; from += BATCH) {
      int count = Math.min(BATCH, length - from);
      float[] batch = multiply(from, count, u);
      for (int e = 0; e < count; e++) {
        float residual = t[from + e] - perEntry[e];
        perEntry[e] = w[from + e] * residual;
        sum += perEntry[e] * residual;
      }
      sum(batch, count, from > 0, out);
    }
    return sum;
  }

  /** Returns the sum of w (x . u)^2. */
  public double squares(float[] w, float[] u) {
    double sum = 0;
    for (int from = 0; from < length; from += BATCH) {
      int count = Math.min(BATCH, length - from);
      multiply(from, count, u);
      for (int e = 0; e < count; e++) {
        sum += w[from + e] * perEntry[e] * perEntry[e];
      }
    }
    return sum;
  }

  /** Sets {@code perEntry} to x . u for a batch, and returns the batch. */
  private float[] multiply(int from, int count, float[] u) {
    float[] batch = from < KEPT_BATCHES * BATCH ? batches[from / BATCH] : fetch(from);
    Backend.DENSE.sgemv("T", width, count, 1, batch, width, u, 1, 0, perEntry, 1);
    return batch;
  }

  private void sum(float[] rows, int count, boolean adds, float[] out) {
    Backend.DENSE.sgemv("N", width, count, 1, rows, width, perEntry, 1, adds ? 1 : 0, out, 1);
  }

  private float[] fetch(int from) {
    int slot = Math.min(from / BATCH, KEPT_BATCHES);
    if (batches[slot] == null) {
      batches[slot] = new float[BATCH * width];
    }
    float[] batch = batches[slot];
    for (int at = from, end = Math.min(from + BATCH, length); at < end; at += FETCHED) {
      int count = Math.min(FETCHED, end - at);
      if (table.data.length > CACHED_NUMBERS) {
        prefetch(start + at, count);
      }
      for (int e = at; e < at + count; e++) {
        System.arraycopy(
            table.data, pattern.column(start + e) * width, batch, (e - from) * width, width);
      }
    }
    return batch;
  }

  /** Asking for all the rows before any is needed lets the memory fetch many at once. */
  private void prefetch(int first, int count) {
    float[] data = table.data;
    int bits = 0;
    for (int band = 0; band < width; band += 3 * CACHE_LINE) {
      int last = Math.min(band + 3 * CACHE_LINE, width) - 1;
      int second = Math.min(band + CACHE_LINE, last);
      int third = Math.min(band + 2 * CACHE_LINE, last);
      for (int e = first; e < first + count; e++) {
        int row = pattern.column(e) * width;
        bits |=
            Float.floatToRawIntBits(data[row + band])
                | Float.floatToRawIntBits(data[row + second])
                | Float.floatToRawIntBits(data[row + third])
                | Float.floatToRawIntBits(data[row + last]);
      }
    }
    perEntry[BATCH] = (float) bits; // or the compiler would drop the loop
  }
}
