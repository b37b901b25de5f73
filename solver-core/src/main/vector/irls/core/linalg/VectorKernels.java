package irls.core.linalg;

import java.util.Arrays;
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
  public void copy(int[] index, int from, int count, float[] table, int width, float[] out) {
    for (int a = 0; a < width; a += FloatStrip.of(width - a).columns()) {
      FloatStrip.of(width - a).copy(index, from, count, table, width, a, out);
    }
  }

  @Override
  public void multiply(int count, float[] table, int width, float[] x, float[] out) {
    Arrays.fill(out, 0, count, 0);
    for (int a = 0; a < width; a += FloatStrip.of(width - a).columns()) {
      FloatStrip.of(width - a).multiply(count, table, width, a, x, out);
    }
  }

  @Override
  public void accumulate(
      int[] index,
      int from,
      int count,
      float[] table,
      int first,
      int width,
      float[] c,
      float[] out,
      int at) {
    for (int a = 0; a < width; a += FloatStrip.of(width - a).columns()) {
      FloatStrip.of(width - a)
          .accumulate(index, from, count, table, width, a - first * width, c, out, at + a);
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
