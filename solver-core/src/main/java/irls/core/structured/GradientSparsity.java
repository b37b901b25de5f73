package irls.core.structured;

import irls.core.linalg.Cores;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * Few entries that differ from their neighbours: a piecewise constant image or signal. An entry's
 * piece holds its differences from the next entry down and the next across, so the weight is a
 * weighted graph Laplacian. Differences do not wrap around the edges.
 *
 * @param parts the numbers in an entry: 1 if it is real, and 2 if it is complex
 */
record GradientSparsity(int parts) implements Structure {

  @Override
  public Pieces of(Matrix x) {
    return new Differences(x, Vectors.roots(squares(x, parts, 1)), parts);
  }

  /**
   * Returns the sum of squares of each entry's differences from its next (1) or previous (-1)
   * neighbours.
   */
  private static double[] squares(Matrix x, int parts, int direction) {
    double[] z = x.data();
    int width = x.columns();
    double[] squares = new double[z.length];
    int shift = direction > 0 ? 0 : width;
    for (int at = 0; at < z.length - width; at++) {
      squares[at + shift] = (z[at + width] - z[at]) * (z[at + width] - z[at]);
    }
    shift = direction > 0 ? 0 : parts;
    for (int row = 0; row < z.length; row += width) {
      for (int at = row; at < row + width - parts; at++) {
        squares[at + shift] += (z[at + parts] - z[at]) * (z[at + parts] - z[at]);
      }
    }
    double[] sums = new double[z.length / parts];
    for (int part = 0; part < parts; part++) {
      for (int entry = 0; entry < sums.length; entry++) {
        sums[entry] += squares[entry * parts + part];
      }
    }
    return sums;
  }

  @Override
  public Structure complex() {
    return new GradientSparsity(2);
  }

  private record Differences(Matrix x, double[] magnitudes, int parts) implements Pieces {
    @Override
    public UnaryOperator<Matrix> weigh(DoubleUnaryOperator weight) {
      double[] weights = ofNumbers(magnitudes, weight);
      return laplacian(weights, weights);
    }

    /**
     * Measures an entry by its differences from all four neighbours, and gives a difference the
     * mean weight of its two entries. A photograph gains up to 1 dB by that. An exact recovery
     * gains nothing, and takes half as long again.
     */
    @Override
    public UnaryOperator<Matrix> weighPooled(DoubleUnaryOperator weight) {
      double[] sum = Vectors.plus(Vectors.times(magnitudes, magnitudes), 1, squares(x, parts, -1));
      double[] weights = ofNumbers(Vectors.roots(Vectors.times(0.5, sum)), weight);
      return laplacian(meansWithNext(weights, x.columns()), meansWithNext(weights, parts));
    }

    private double[] ofNumbers(double[] sizes, DoubleUnaryOperator weight) {
      return Vectors.repeated(Vectors.mapOnCores(sizes, weight), parts);
    }

    private static double[] meansWithNext(double[] weights, int stride) {
      double[] means = new double[weights.length];
      for (int at = 0; at < weights.length - stride; at++) {
        means[at] = (weights[at] + weights[at + stride]) / 2;
      }
      return means;
    }

    /** Returns D' W D, given the weights of each number's differences down and across. */
    private UnaryOperator<Matrix> laplacian(double[] down, double[] across) {
      int width = x.columns();
      return given -> {
        double[] z = given.data();
        double[] sum = new double[z.length];
        Cores.forRanges(
            x.rows(),
            2.0 * z.length,
            (from, to) -> {
              for (int row = from * width; row < to * width; row += width) {
                setVertical(down, z, row, width, sum);
                addHorizontal(across, z, row, row + width, sum);
              }
            });
        return Matrix.wrap(x.rows(), width, sum);
      };
    }

    /** A row at the edge stands in for its missing neighbour, from which it does not differ. */
    private static void setVertical(
        double[] weights, double[] z, int row, int width, double[] sum) {
      int up = row > 0 ? width : 0;
      int down = row + width < z.length ? width : 0;
      for (int at = row; at < row + width; at++) {
        sum[at] = weights[at - up] * (z[at] - z[at - up]) + weights[at] * (z[at] - z[at + down]);
      }
    }

    private void addHorizontal(double[] weights, double[] z, int from, int to, double[] sum) {
      for (int at = from; at < to - parts; at++) {
        double flow = weights[at] * (z[at] - z[at + parts]);
        sum[at] += flow;
        sum[at + parts] -= flow;
      }
    }
  }
}
