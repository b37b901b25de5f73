package irls.spark.fitting;

import irls.core.linalg.Lu;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.nonlinear.Noise;
import irls.core.nonlinear.Residuals;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * What a fit's residuals say of its noise and its parameters.
 *
 * @param root a matrix S, by rows, for which S S' is the covariance of the parameters; or null
 * @param atBounds the parameters that lie at a bound, and have no standard error
 */
record Assessment(double scale, long outliers, double[] root, int[] atBounds)
    implements Serializable {
  static GroupFit alone(FitPlan plan, Curve curve, Attempt best) {
    return among(
        plan,
        curve.residuals(),
        GroupFit.of(best, curve),
        best.noise(),
        Optional.of(Matrix.zeros(0, 0)));
  }

  /**
   * Assesses one group of many. The triangle R of its Jacobian has the group's own parameters
   * first, and in the corner of the shared ones that of all groups together. Then S = t inv(R).
   *
   * @param corner for the shared parameters inside their bounds, unless they are undetermined
   */
  static GroupFit among(
      FitPlan plan, Residuals model, GroupFit fit, Noise noise, Optional<Matrix> corner) {
    double[] x = fit.estimates();
    int[] inside = plan.bounds().inside(x);
    int[] own = ArrayUtils.removeElements(inside, plan.shared());
    int[] order = ArrayUtils.addAll(own, ArrayUtils.removeElements(inside, own));
    Optional<double[]> root =
        corner
            .filter(any -> fit.error() == null && !Double.isNaN(noise.spread()))
            .flatMap(
                shared ->
                    order.length == 0
                        ? Optional.of(shared)
                        : Lu.inverse(triangle(model.jacobian(x).selectColumns(order), shared)))
            .map(inverse -> byParameter(inverse.times(noise.spread()), order, x.length));
    long outliers = 0;
    for (double residual : model.at(x)) {
      outliers += plan.isOutlier(residual, noise.scale()) ? 1 : 0;
    }
    return fit.with(
        new Assessment(
            noise.scale(),
            outliers,
            root.orElse(null),
            IntStream.range(0, x.length).filter(j -> plan.bounds().isAtBound(x, j)).toArray()));
  }

  private static Matrix triangle(Matrix jacobian, Matrix corner) {
    Matrix top = Qr.triangle(jacobian);
    int own = jacobian.columns() - corner.rows();
    return Matrix.of(
        jacobian.columns(),
        jacobian.columns(),
        (i, j) -> i < own ? top.get(i, j) : j < own ? 0 : corner.get(i - own, j - own));
  }

  private static double[] byParameter(Matrix root, int[] order, int parameters) {
    double[] all = new double[parameters * order.length];
    for (int i = 0; i < order.length; i++) {
      System.arraycopy(root.data(), i * order.length, all, order[i] * order.length, order.length);
    }
    return all;
  }

  /** Returns the standard error of the parameters' sum with some factors, or null. */
  Double errorOf(double[] factors) {
    if (root == null) {
      return null;
    }
    int width = root.length / factors.length;
    double variance = 0;
    for (int c = 0; c < width; c++) {
      double sum = 0;
      for (int j = 0; j < factors.length; j++) {
        sum += factors[j] * root[j * width + c];
      }
      variance += sum * sum;
    }
    return Math.sqrt(variance);
  }
}
