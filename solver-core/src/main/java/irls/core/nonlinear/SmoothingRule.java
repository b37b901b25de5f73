package irls.core.nonlinear;

import irls.core.linalg.Vectors;

/** How NR-IRLS lowers its smoothing (eps). Under either rule it stays above a floor. */
public enum SmoothingRule {
  /**
   * The smaller of a fifth of the last value and the lower quartile of |r|, but no less than the
   * residuals still change, or the iteration would crawl. The first weights come from the residuals
   * at the start, so gross errors never have their full pull.
   */
  QUANTILE {
    @Override
    double first(double[] residuals) {
      return Vectors.largestAfter(residuals, residuals.length / 4);
    }

    @Override
    double next(double smoothing, double[] residuals, double change) {
      double quartile = Vectors.largestAfter(residuals, 3 * residuals.length / 4);
      return Math.min(smoothing, Math.max(change, Math.min(smoothing / 5, quartile)));
    }
  },

  /** Sigl's rule: the least |r| so far. The first iteration is plain least squares. */
  SMALLEST {
    @Override
    double first(double[] residuals) {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    double next(double smoothing, double[] residuals, double change) {
      return Math.min(smoothing, Vectors.largestAfter(residuals, residuals.length - 1));
    }
  };

  abstract double first(double[] residuals);

  /**
   * Returns the first value for a further start. A large one would lead back to the same minimum.
   */
  double again(double[] residuals) {
    return this == QUANTILE ? next(first(residuals), residuals, 0) : first(residuals);
  }

  abstract double next(double smoothing, double[] residuals, double change);
}
