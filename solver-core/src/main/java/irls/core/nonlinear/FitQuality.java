package irls.core.nonlinear;

import irls.core.linalg.Lu;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * What the residuals of a fit say about the noise and the parameters.
 *
 * @param loss the sum of |r|^p
 * @param scale the standard deviation of the noise, from the median of |r|; never below rounding
 * @param standardErrors empty if the data do not determine the parameters, or leave no freedom
 */
public record FitQuality(double loss, double scale, Optional<double[]> standardErrors) {
  private static final double MEDIAN_TO_DEVIATION = 1.4826;

  /** Assesses the minimiser x of the sum of |r|^p. */
  public static FitQuality of(Residuals residuals, double[] x, double p) {
    Evaluation point = new Evaluation(residuals, x);
    double[] sizes = Vectors.map(point.residuals, Math::abs);
    Arrays.sort(sizes);
    // The fit has drawn its least residuals to zero, all d of them at p = 1.
    int drawn = Math.min(sizes.length - 1, (int) Math.round(x.length * (2 - p)));
    double[] free = Arrays.copyOfRange(sizes, drawn, sizes.length);
    int freedom = sizes.length - x.length;
    double median = (free[free.length / 2] + free[(free.length - 1) / 2]) / 2;
    double scale = Math.max(MEDIAN_TO_DEVIATION * median, 1e3 * point.rounding());
    return new FitQuality(
        point.loss(p, 0),
        scale,
        freedom <= 0
            ? Optional.empty()
            : sensitivities(point.jacobian())
                .map(each -> Vectors.times(noise(free, freedom, scale, p), each)));
  }

  /** Returns the weight of a residual, relative to those within the noise. */
  public static double weight(double residual, double scale, double p) {
    return Math.pow(Math.max(1, Math.abs(residual) / scale), p - 2);
  }

  /**
   * Returns Huber's sqrt(E psi^2) / E psi' for psi(r) = sign(r) |r|^(p - 1). The derivative is a
   * central difference over Silverman's bandwidth, so this is the usual s at p = 2, and 1 / (2
   * f(0)) with an estimate of the density f at p = 1.
   */
  private static double noise(double[] sizes, int freedom, double scale, double p) {
    double width = Math.max(1.84 * scale * Math.pow(sizes.length, -0.2), 1.01 * sizes[0]);
    double squares = 0;
    double slopes = 0;
    for (double r : sizes) {
      squares += Math.pow(r, 2 * p - 2);
      slopes += p == 2 ? 1 : (psi(r + width, p) - psi(r - width, p)) / (2 * width);
    }
    return Math.sqrt(squares / freedom) * sizes.length / slopes;
  }

  private static double psi(double r, double p) {
    return Math.copySign(Math.pow(Math.abs(r), p - 1), r);
  }

  /** Returns the roots of the diagonal of inv(J' J), without squaring the condition number. */
  private static Optional<double[]> sensitivities(Matrix jacobian) {
    return Lu.inverse(Qr.of(jacobian).r()).map(Matrix::rowNorms);
  }
}
