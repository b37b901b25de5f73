package irls.core.linalg;

import java.util.Arrays;

/** The kernels in plain loops, for a JVM without the Vector API. */
final class ScalarKernels implements Kernels {

  @Override
  public void sample(
      int[] index, int from, int count, double[] table, int width, double[] x, double[] out) {
    for (int e = 0; e < count; e++) {
      int row = index[from + e] * width;
      double sum = 0;
      for (int a = 0; a < width; a++) {
        sum += table[row + a] * x[a];
      }
      out[e] = sum;
    }
  }

  @Override
  public void gather(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] out) {
    Arrays.fill(out, 0, width, 0);
    for (int e = 0; e < count; e++) {
      int row = index[from + e] * width;
      for (int a = 0; a < width; a++) {
        out[a] += c[e] * table[row + a];
      }
    }
  }

  @Override
  public void scatter(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] x) {
    for (int e = 0; e < count; e++) {
      int row = index[from + e] * width;
      for (int a = 0; a < width; a++) {
        table[row + a] += c[e] * x[a];
      }
    }
  }

  @Override
  public void copy(int[] index, int from, int count, float[] table, int width, float[] out) {
    for (int e = 0; e < count; e++) {
      System.arraycopy(table, index[from + e] * width, out, e * width, width);
    }
  }

  @Override
  public void multiply(int count, float[] table, int width, float[] x, float[] out) {
    Backend.DENSE.sgemv("T", width, count, 1, table, width, x, 1, 0, out, 1);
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
    for (int e = 0; e < count; e++) {
      int row = (index[from + e] - first) * width;
      float factor = c[e];
      for (int a = 0; a < width; a++) {
        out[at + a] += factor * table[row + a];
      }
    }
  }
}
