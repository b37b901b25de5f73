package irls.core.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/** Small general systems, by Gaussian elimination. */
public final class Lu {
  private static final double LEAST_PIVOT = 1e-11;

  private Lu() {}

  /** Returns the inverse; empty if the matrix is singular whatever the units of its columns. */
  public static Optional<Matrix> inverse(Matrix square) {
    double[] scales = Vectors.map(square.transpose().rowNorms(), norm -> norm > 0 ? 1 / norm : 1);
    double[][] rows = new double[square.rows()][];
    Arrays.setAll(rows, square.scaleColumns(scales)::row);
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(rows, false), LEAST_PIVOT).getSolver();
    return solver.isNonSingular()
        ? Optional.of(Matrix.of(solver.getInverse().getData()).scaleRows(scales))
        : Optional.empty();
  }
}
