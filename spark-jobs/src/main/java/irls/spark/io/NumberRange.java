package irls.spark.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The sum and the range of some numbers, and how often each usual marker for a gap is among them.
 */
public final class NumberRange implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By size, so that a small one that proves to be a value widens the range for the next. */
  private static final int[] MARKERS = {99, -99, 999, -999, 9999, -9999, 99999, -99999};

  /** A marker fills at least this share of the cells. A rarer value is an outlier. */
  private static final double LEAST_SHARE = 0.01;

  private final long[] marked = new long[MARKERS.length];
  private long count;
  private double sum;

  /** The range of the numbers that are none of the markers. */
  private double least = Double.POSITIVE_INFINITY;

  private double most = Double.NEGATIVE_INFINITY;

  void add(double value) {
    if (Double.isNaN(value)) {
      return;
    }
    count++;
    sum += value;
    int marker = value == (int) value ? ArrayUtils.indexOf(MARKERS, (int) value) : -1;
    if (marker >= 0) {
      marked[marker]++;
    } else {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }

  void add(NumberRange more) {
    Arrays.setAll(marked, m -> marked[m] + more.marked[m]);
    count += more.count;
    sum += more.sum;
    least = Math.min(least, more.least);
    most = Math.max(most, more.most);
  }

  /** Returns the range of several columns together. */
  public static NumberRange of(Stream<ColumnProfile> columns) {
    NumberRange all = new NumberRange();
    columns.forEach(column -> all.add(column.range()));
    return all;
  }

  public double sum() {
    return sum;
  }

  public double min() {
    return present().mapToDouble(m -> MARKERS[m]).reduce(least, Math::min);
  }

  public double max() {
    return present().mapToDouble(m -> MARKERS[m]).reduce(most, Math::max);
  }

  private IntStream present() {
    return IntStream.range(0, MARKERS.length).filter(m -> marked[m] > 0);
  }

  /** Returns the usual markers that are the least or the greatest of the numbers. */
  public List<Integer> markersAtEnds() {
    return present().mapToObj(m -> MARKERS[m]).filter(m -> m == (m < 0 ? min() : max())).toList();
  }

  /** Returns the usual markers that are frequent, and further from the values than those spread. */
  public List<Integer> markers() {
    List<Integer> found = new ArrayList<>();
    double low = least;
    double high = most;
    for (int m : present().toArray()) {
      int marker = MARKERS[m];
      if (low >= high || Math.max(marker - high, low - marker) <= high - low) {
        low = Math.min(low, marker);
        high = Math.max(high, marker);
      } else if (marked[m] >= LEAST_SHARE * (double) count) {
        found.add(marker);
      }
    }
    return found;
  }
}
