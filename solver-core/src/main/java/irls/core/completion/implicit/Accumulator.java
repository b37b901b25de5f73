package irls.core.completion.implicit;

import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Vectors;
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

  /** Offers each sum but that at one index, times its factor, and starts again. */
  void drain(double[] factors, int except, Strongest to) {
    sums[except] = 0;
    for (int at = 0; at < size; at++) {
      int index = touched[at];
      to.offer(index, sums[index] * factors[index]);
      sums[index] = 0;
    }
    size = 0;
  }

  void add(SparseVector terms) {
    for (int at = 0; at < terms.size(); at++) {
      add(terms.indices()[at], terms.weights()[at]);
    }
  }

  /** Returns the sums, and starts again. */
  SparseVector drain() {
    int[] indices = Arrays.stream(touched, 0, size).sorted().toArray();
    SparseVector found = new SparseVector(indices, Vectors.select(sums, indices));
    Arrays.stream(indices).forEach(index -> sums[index] = 0);
    size = 0;
    return found;
  }
}
