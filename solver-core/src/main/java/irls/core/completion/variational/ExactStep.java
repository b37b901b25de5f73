package irls.core.completion.variational;

import irls.core.linalg.Matrix;
import irls.core.linalg.Triangles;
import irls.core.linalg.Vectors;
import java.util.Arrays;

/**
 * The step by a Cholesky decomposition, which gives all of C. It costs O(rank^2) for each entry,
 * and O(rank^3).
 */
final class ExactStep extends MemberStep {
  final Matrix covariance;
  private final double[] precision;

  ExactStep(Matrix precision) {
    super(precision.rows());
    this.precision = precision.data();
    this.covariance = Matrix.zeros(unknowns, unknowns);
  }

  /** Solves, given the {@link ExpectedProducts} and P times the prior mean. */
  void solve(Matrix products, double noise, double[] priorTerm) {
    int n = unknowns;
    double[] c = covariance.data();
    double[] z = products.data();
    for (int a = 0, row = 0; a < n; a++, row += products.columns()) {
      for (int b = a; b < n; b++) {
        c[a * n + b] = z[row + b] / noise + precision[a * n + b];
      }
      // After the unknowns' regressors come the partner's bias and the value.
      mean[a] = (z[row + n + 1] - z[row + n]) / noise + priorTerm[a];
    }
    logDeterminant = -Triangles.solveAndInvert(c, n, mean);
    if (Double.isNaN(logDeterminant)) {
      throw new ArithmeticException("a posterior precision lost its definiteness to rounding");
    }
    Arrays.setAll(variances, a -> c[a * n + a]);
    // trace(G C) = s (unknowns - trace(P C))
    misfit = misfitOfMean(products) + noise * Math.max(0, n - Vectors.dot(precision, c));
  }

  /** Returns (-m, 1)' Z (-m, 1), which rounding could leave below 0 for an exact fit. */
  private double misfitOfMean(Matrix products) {
    double[] z = Vectors.join(Vectors.times(-1, mean), new double[] {1});
    return Math.max(0, Vectors.dot(z, products.times(z)));
  }
}
