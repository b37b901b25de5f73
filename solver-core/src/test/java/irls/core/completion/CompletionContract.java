package irls.core.completion;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.solve.SolverContract;
import java.util.stream.IntStream;

/** The contract on four fifths of the entries of a matrix of rank 2. */
abstract class CompletionContract<T> extends SolverContract<Entries, T> {

  /** Returns the entries of a matrix that are not NaN. */
  static Entries seen(Matrix matrix) {
    int columns = matrix.columns();
    int[] at =
        IntStream.range(0, matrix.data().length)
            .filter(e -> !Double.isNaN(matrix.data()[e]))
            .toArray();
    return Entries.of(
        matrix.rows(),
        columns,
        IntStream.of(at).map(e -> e / columns).toArray(),
        IntStream.of(at).map(e -> e % columns).toArray(),
        IntStream.of(at).mapToDouble(e -> matrix.data()[e]).toArray());
  }

  @Override
  protected Entries problem(int rows, int columns, double scale) {
    Draws draws = Draws.of(1, 0);
    Matrix truth = draws.gaussian(rows, 2).times(draws.gaussian(2, columns));
    return seen(
        Matrix.of(
            rows, columns, (i, j) -> (i + 2 * j) % 5 == 4 ? Double.NaN : scale * truth.get(i, j)));
  }

  @Override
  protected double[] data(Entries problem) {
    return problem.values();
  }
}
