package irls.core.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** The kernels on the Vector API, which go over a table {@link Strip} by strip. */
final class VectorKernels implements Kernels {
  /** Fails here, where the scalar kernels can still take over, if the Vector API does not load. */
  VectorKernels() {
    Strip.of(LANES);
  }

  @Override
  public void sample(
      int[] index, int from, int count, double[] table, int width, double[] x, double[] out) {
    for (int a = 0; a < width; a += Strip.of(width - a).columns()) {
      Strip.of(width - a).sample(index, from, count, table, width, a, x, out);
    }
  }

  @Override
  public void gather(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] out) {
    for (int a = 0; a < width; a += Strip.of(width - a).columns()) {
      Strip.of(width - a).gather(index, from, count, table, width, a, c, out);
    }
  }

  @Override
  public void scatter(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] x) {
    for (int a = 0; a < width; a += Strip.of(width - a).columns()) {
      Strip.of(width - a).scatter(index, from, count, table, width, a, c, x);
    }
  }

  @Override
  public int firstAbove(double bar, double[] x, int from, int to) {
    int at = from;
    while (at + 2 * LANES <= to
        && !DoubleVector.fromArray(DoubleVector.SPECIES_256, x, at)
            .compare(VectorOperators.GT, bar)
            .or(
                DoubleVector.fromArray(DoubleVector.SPECIES_256, x, at + LANES)
                    .compare(VectorOperators.GT, bar))
            .anyTrue()) {
      at += 2 * LANES;
    }
    return Kernels.super.firstAbove(bar, x, at, to);
  }
}
