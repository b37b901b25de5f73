package irls.core.linalg;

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
}
