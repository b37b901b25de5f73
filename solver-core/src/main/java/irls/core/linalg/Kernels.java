package irls.core.linalg;

/**
 * The inner loops of the passes over sampled entries, and of the search for the best scores.
 *
 * <p>A pass visits the rows {@code index[from]}, ..., {@code index[from + count - 1]} of a table
 * whose rows are {@code width} long, a multiple of {@link #LANES}. Below, T(e) is the e-th of them.
 */
interface Kernels {
  int LANES = 4;

  /** Sets out[e] to T(e) . x. */
  void sample(
      int[] index, int from, int count, double[] table, int width, double[] x, double[] out);

  /** Sets out to the sum of c[e] T(e). */
  void gather(
      int[] index, int from, int count, double[] table, int width, double[] c, double[] out);

  /** Adds c[e] x to T(e). */
  void scatter(int[] index, int from, int count, double[] table, int width, double[] c, double[] x);

  /** As {@link Vectors#firstAbove}. */
  default int firstAbove(double bar, double[] x, int from, int to) {
    int at = from;
    while (at < to && !(x[at] > bar)) {
      at++;
    }
    return at;
  }
}
