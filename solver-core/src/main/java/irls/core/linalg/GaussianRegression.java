package irls.core.linalg;

import java.util.Arrays;
import org.netlib.util.intW;

/**
 * A workspace for many Bayesian linear regressions with one prior precision and noise variance.
 *
 * <p>For observations t = x . w + noise, with G the sum of x x', the posterior of w has covariance
 * C = (G / noise + P)^-1 and mean C (sum of t x / noise + P mu). Regressors that are themselves
 * uncertain add their variances to the diagonal of G.
 */
public final class GaussianRegression {
  /** Observations gathered before one rank-k update: enough to keep BLAS busy, within the cache. */
  private static final int PANEL = 128;

  private final int k;
  private final double noise;
  private final double noisePrecision;
  private final double[] precision;

  /** Rows (x, t), so that one update gives G, the sum of t x and the sum of t^2 together. */
  private final double[] panel;

  private final double[] moments;
  private final double[] root;
  private final double[] pull;
  private final double[] mean;
  private final double[] variance;
  private final double[] covarianceSum;
  private final intW info = new intW(0);
  private int waiting;
  private long measured;
  private double misfit;

  public GaussianRegression(Matrix priorPrecision, double noise) {
    this.k = priorPrecision.rows();
    this.noise = noise;
    this.noisePrecision = 1 / noise;
    this.precision = priorPrecision.data();
    this.panel = new double[PANEL * (k + 1)];
    this.moments = new double[(k + 1) * (k + 1)];
    this.root = new double[k * k];
    this.pull = new double[k];
    this.mean = new double[k];
    this.variance = new double[k];
    this.covarianceSum = new double[k * k];
  }

  /** Starts the next regression. */
  public void clear() {
    Arrays.fill(moments, 0);
  }

  /**
   * Adds an observation t of the regressors that one row of {@code design} starts with. Its noise
   * variance is divided by the weight.
   */
  public void observe(Matrix design, int row, double t, double weight) {
    int at = waiting * (k + 1);
    System.arraycopy(design.data(), row * design.columns(), panel, at, k);
    panel[at + k] = t;
    if (weight != 1) {
      double root = Math.sqrt(weight);
      for (int a = at; a <= at + k; a++) {
        panel[a] *= root;
      }
    }
    if (++waiting == PANEL) {
      flush();
    }
  }

  /** Adds the summed variances of the k regressors and then of t. */
  public void addUncertainty(double[] variances) {
    for (int a = 0; a <= k; a++) {
      moments[a * (k + 2)] += variances[a];
    }
  }

  /** Computes the posterior, given the prior's precision times its mean, P mu. */
  public void solve(double[] priorPull) {
    flush();
    for (int a = 0; a < k; a++) {
      for (int b = 0; b <= a; b++) {
        root[a * k + b] = moments[a * (k + 1) + b] * noisePrecision + precision[a * k + b];
      }
      pull[a] = priorPull[a];
      mean[a] = moments[k * (k + 1) + a] * noisePrecision + priorPull[a];
    }
    // With L L' = C^-1, root becomes L^-1, and C = root' root.
    Backend.FACTORIZATIONS.dpotrf("U", k, root, k, info);
    if (info.val != 0) {
      throw new ArithmeticException("a posterior precision lost its definiteness to rounding");
    }
    Backend.FACTORIZATIONS.dtrtri("U", "N", k, root, k, info);
    Backend.DENSE.dtrmv("U", "T", "N", k, root, k, mean, 1);
    Backend.DENSE.dtrmv("U", "N", "N", k, root, k, mean, 1);
    Arrays.fill(variance, 0);
    for (int a = 0; a < k; a++) {
      for (int b = 0; b <= a; b++) {
        variance[b] += root[a * k + b] * root[a * k + b];
      }
    }
  }

  /** Returns the last posterior mean, in an array that the next regression overwrites. */
  public double[] mean() {
    return mean;
  }

  /** Returns the diagonal of the last C, in an array that the next regression overwrites. */
  public double[] variance() {
    return variance;
  }

  /** Returns log det C for the last regression. */
  public double logDeterminant() {
    return 2 * Cholesky.logDiagonal(root, k);
  }

  /** Adds the last regression to {@link #expectedMisfit}. */
  public void measure() {
    // G m = sum of t x + noise P (mu - m), which saves a product with G.
    misfit += moments[k * (k + 2)];
    for (int a = 0; a < k; a++) {
      double shrinkage = pull[a];
      for (int b = 0; b < k; b++) {
        shrinkage -= precision[a * k + b] * mean[b];
      }
      misfit += mean[a] * (noise * shrinkage - moments[k * (k + 1) + a]);
    }
    Backend.DENSE.dsyrk("U", "N", k, k, 1, root, k, 1, covarianceSum, k);
    measured++;
  }

  /** Returns the posterior expectation of the sum of (t - x . w)^2 over what was measured. */
  public double expectedMisfit() {
    // trace(G C) = noise (k - trace(P C))
    double trace = 0;
    for (int a = 0; a < k; a++) {
      for (int b = 0; b <= a; b++) {
        trace += (a == b ? 1 : 2) * precision[a * k + b] * covarianceSum[a * k + b];
      }
    }
    return misfit + noise * ((double) measured * k - trace);
  }

  private void flush() {
    if (waiting > 0) {
      Backend.DENSE.dsyrk("U", "N", k + 1, waiting, 1, panel, k + 1, 1, moments, k + 1);
      waiting = 0;
    }
  }
}
