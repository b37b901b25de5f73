package irls.core.planted;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import irls.core.operator.ComplexMatrix;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * Random matrices U diag(s) V' of one shape and rank. U, s and V are standard Gaussian, as in
 * Kümmerle and Sigl. With a condition number, U and V are orthonormal and s falls geometrically
 * from that number to 1.
 */
public record LowRankModel(int rows, int columns, int rank, OptionalDouble condition)
    implements MatrixModel {

  public LowRankModel {
    Require.atLeast("the number of rows", rows, 1);
    Require.atLeast("the number of columns", columns, 1);
    Require.between("the rank", rank, 1, Math.min(rows, columns));
    condition.ifPresent(value -> Require.between("the condition number", value, 1, 1e15));
  }

  public static LowRankModel of(int rows, int columns, int rank) {
    return new LowRankModel(rows, columns, rank, OptionalDouble.empty());
  }

  public LowRankModel withCondition(double condition) {
    return new LowRankModel(rows, columns, rank, OptionalDouble.of(condition));
  }

  @Override
  public double degreesOfFreedom() {
    return rank * ((double) rows + columns - rank);
  }

  /** A row or column with fewer entries than the rank could not be recovered by any method. */
  @Override
  public Ensemble.Size operatorSize(int count) {
    return new Ensemble.Size(rows, columns, count, rank);
  }

  @Override
  public LowRankMatrix draw(Draws draws) {
    return combine(draws.gaussian(rows, rank), draws.gaussian(columns, rank), spectrum(draws));
  }

  /** Returns the embedding of a matrix with complex U and V. */
  LowRankMatrix drawComplex(Draws draws) {
    Matrix left = new ComplexMatrix(draws.gaussian(rows, rank), draws.gaussian(rows, rank)).embed();
    Matrix right =
        new ComplexMatrix(draws.gaussian(columns, rank), draws.gaussian(columns, rank)).embed();
    double[] values = spectrum(draws);
    return combine(left, right, Vectors.join(values, values));
  }

  private LowRankMatrix combine(Matrix left, Matrix right, double[] values) {
    return condition.isEmpty()
        ? new LowRankMatrix(left.scaleColumns(values), right)
        : new LowRankMatrix(orthonormal(left).scaleColumns(values), orthonormal(right));
  }

  /** Returns the polar factor, which, unlike Q, is embedded if its argument is. */
  private static Matrix orthonormal(Matrix matrix) {
    Svd svd = Svd.of(matrix);
    return svd.u().timesTranspose(svd.v());
  }

  private double[] spectrum(Draws draws) {
    double[] values = new double[rank];
    Arrays.setAll(
        values,
        a ->
            condition.isEmpty()
                ? draws.gaussian()
                : Math.pow(condition.getAsDouble(), 1 - a / Math.max(rank - 1.0, 1)));
    return values;
  }
}
