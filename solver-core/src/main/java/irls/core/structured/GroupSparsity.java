package irls.core.structured;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * Few non-zero entries, rows or columns.
 *
 * @param parts the numbers in an entry: 1 if it is real, and 2 if it is complex
 */
record GroupSparsity(Group group, int parts) implements Structure {
  enum Group {
    ENTRY,
    ROW,
    COLUMN
  }

  @Override
  public Pieces of(Matrix x) {
    // A group's numbers are contiguous runs in memory. A column has one run in every row.
    int run = group == Group.ROW ? x.columns() : parts;
    int count = (group == Group.COLUMN ? x.columns() : x.data().length) / run;
    double[] numbers = x.data();
    double[] squares = new double[count];
    for (int at = 0, piece = 0; at < numbers.length; piece = piece + 1 == count ? 0 : piece + 1) {
      for (int end = at + run; at < end; at++) {
        squares[piece] += numbers[at] * numbers[at];
      }
    }
    return new Groups(Vectors.roots(squares), run);
  }

  @Override
  public Structure complex() {
    return new GroupSparsity(group, 2);
  }

  private record Groups(double[] magnitudes, int run) implements Pieces {
    @Override
    public UnaryOperator<Matrix> weigh(DoubleUnaryOperator weight) {
      double[] weights = Vectors.repeated(Vectors.mapOnCores(magnitudes, weight), run);
      // The weights of columns cover one row, and all others the whole matrix.
      return z ->
          weights.length < z.data().length
              ? z.scaleColumns(weights)
              : Matrix.wrap(z.rows(), z.columns(), Vectors.times(weights, z.data()));
    }
  }
}
