package irls.core.nonlinear;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;

/**
 * The intensities y_i = (a_i . x)^2 of a real vector, where a_i is a row of A. They lose its sign.
 */
public record PhaseRetrieval(Matrix operator, double[] intensities)
    implements NonlinearMeasurements {
  /** The median of the square of a standard Gaussian. */
  private static final double MEDIAN_SQUARE = 0.455;

  public PhaseRetrieval {
    Require.that(
        operator.rows() == intensities.length && intensities.length > 0,
        "the operator has %d rows for %d intensities",
        operator.rows(),
        intensities.length);
    Require.finite("operator", operator.data());
    Require.finite("intensities", intensities);
  }

  @Override
  public int unknowns() {
    return operator.columns();
  }

  @Override
  public double magnitude() {
    double median = Vectors.largestAfter(intensities, intensities.length / 2);
    double typical = median > 0 ? median / MEDIAN_SQUARE : Vectors.rootMeanSquare(intensities);
    double entry = Vectors.rootMeanSquare(operator.data());
    return entry > 0 ? Math.sqrt(typical) / entry : 0;
  }

  @Override
  public Residuals on(int[] support) {
    Matrix a = operator.selectColumns(support);
    return Residuals.of(
        x -> Vectors.plus(Vectors.map(a.times(x), v -> v * v), -1, intensities),
        x -> a.scaleRows(Vectors.times(2, a.times(x))));
  }
}
