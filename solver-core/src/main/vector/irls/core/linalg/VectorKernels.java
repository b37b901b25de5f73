package irls.core.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API.
 *
 * <p>A table's rows are cut into strips of up to three vectors. The loop over the entries is the
 * inner one, so that a strip of x, or of the sum, stays in registers. The tests on {@code vectors}
 * do not change within that loop, and the compiler moves them out of it.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() >= LANES
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_128;
  private static final int STEP = SPECIES.length();
  private static final int STRIP = 3 * STEP;

  @Override
  public void sample(
      int[] index, int from, int count, double[] table, int width, double[] x, double[] out) {
    for (int a = 0; a < width; a += STRIP) {
      int vectors = (width - a) / STEP;
      DoubleVector x0 = load(x, a);
      DoubleVector x1 = load(x, Math.min(a + STEP, width - STEP));
      DoubleVector x2 = load(x, Math.min(a + 2 * STEP, width - STEP));
      for (int e = 0; e < count; e++) {
        int at = index[from + e] * width + a;
        DoubleVector sum = load(table, at).mul(x0);
        if (vectors > 1) {
          sum = load(table, at + STEP).fma(x1, sum);
        }
        if (vectors > 2) {
          sum = load(table, at + 2 * STEP).fma(x2, sum);
        }
        out[e] = (a == 0 ? 0 : out[e]) + sum.reduceLanes(VectorOperators.ADD);
      }
    }
  }

  @Override
  public void gather(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] out) {
    // A sum that is updated under a condition would be boxed, so a short strip repeats its last
    // vector instead of skipping it.
    for (int a = 0; a < width; a += STRIP) {
      int second = Math.min(STEP, width - a - STEP);
      int third = Math.min(2 * STEP, width - a - STEP);
      DoubleVector sum0 = DoubleVector.zero(SPECIES);
      DoubleVector sum1 = DoubleVector.zero(SPECIES);
      DoubleVector sum2 = DoubleVector.zero(SPECIES);
      for (int e = 0; e < count; e++) {
        int at = index[from + e] * width + a;
        DoubleVector factor = DoubleVector.broadcast(SPECIES, c[e]);
        sum0 = load(table, at).fma(factor, sum0);
        sum1 = load(table, at + second).fma(factor, sum1);
        sum2 = load(table, at + third).fma(factor, sum2);
      }
      sum0.intoArray(out, a);
      sum1.intoArray(out, a + second);
      sum2.intoArray(out, a + third);
    }
  }

  @Override
  public void scatter(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] x) {
    for (int a = 0; a < width; a += STRIP) {
      int vectors = (width - a) / STEP;
      DoubleVector x0 = load(x, a);
      DoubleVector x1 = load(x, Math.min(a + STEP, width - STEP));
      DoubleVector x2 = load(x, Math.min(a + 2 * STEP, width - STEP));
      for (int e = 0; e < count; e++) {
        int at = index[from + e] * width + a;
        DoubleVector factor = DoubleVector.broadcast(SPECIES, c[e]);
        x0.fma(factor, load(table, at)).intoArray(table, at);
        if (vectors > 1) {
          x1.fma(factor, load(table, at + STEP)).intoArray(table, at + STEP);
        }
        if (vectors > 2) {
          x2.fma(factor, load(table, at + 2 * STEP)).intoArray(table, at + 2 * STEP);
        }
      }
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }
}
