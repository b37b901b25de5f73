package irls.core.completion.implicit;

import java.util.Arrays;

/** Sums of positive terms at a few of many indices, which cost nothing at the others. */
final class Accumulator {
  private final double[] sums;
  private final int[] touched;
  private int size;

  Accumulator(int length) {
    sums = new double[length];
    touched = new int[length + 1];
  }

  void add(int index, double term) {
    // Half of the terms are an index's first, so a branch would often be guessed wrong.
    touched[size] = index;
    long bits = Double.doubleToRawLongBits(sums[index]);
    size += (int) ((bits - 1) >>> 63);
    sums[index] += term + Double.MIN_NORMAL;
  }

  /** Returns the indices that have a sum, in the order of their first terms. */
  int[] touched() {
    return Arrays.copyOf(touched, size);
  }

  double get(int index) {
    return sums[index];
  }

  void clear() {
    for (; size > 0; size--) {
      sums[touched[size - 1]] = 0;
    }
  }
}
