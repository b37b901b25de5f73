package irls.core.linalg;

import breeze.linalg.DenseMatrix;
import breeze.linalg.LU$primitive$LU_DM_Impl_Double$;
import breeze.linalg.inv$;
import java.util.Optional;
import java.util.stream.IntStream;
import scala.Tuple2;

/** General systems, by Gaussian elimination. */
public final class Lu {
  private static final double LEAST_PIVOT = 1e-11;

  private Lu() {}

  /** Returns the inverse; empty if the matrix is singular whatever the units of its columns. */
  public static Optional<Matrix> inverse(Matrix square) {
    double[] scales = Vectors.map(square.transpose().rowNorms(), norm -> norm > 0 ? 1 / norm : 1);
    DenseMatrix<Object> scaled = square.scaleColumns(scales).toBreeze();
    Tuple2<DenseMatrix<Object>, int[]> factors =
        LU$primitive$LU_DM_Impl_Double$.MODULE$.apply(scaled);
    Matrix triangles = Matrix.fromBreeze(factors._1());
    if (!IntStream.range(0, scales.length)
        .allMatch(i -> Math.abs(triangles.get(i, i)) >= LEAST_PIVOT)) {
      return Optional.empty();
    }

    return Optional.of(
        Matrix.fromBreeze(
                inv$.MODULE$
                    .<DenseMatrix<Object>>canInvUsingLU_Double(matrix -> factors)
                    .apply(scaled))
            .scaleRows(scales));
  }
}
