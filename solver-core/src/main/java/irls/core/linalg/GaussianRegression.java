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

  private static final int CACHE_LINE = 8;
  private static final int CACHED_NUMBERS = 1 << 20;

  private final int k;
  private final double[] partners;
  private final double noise;
  private final double noisePrecision;
  private final double[] precision;

  /**
   * Rows (t, x, variances). One update by their first parts gives G, the sum of t x and the sum of
   * t^2.
   */
  private final double[] panel;

  private final double[] weights = new double[PANEL];
  private final double[] values = new double[PANEL];
  private final int[] places = new int[PANEL];
  private final int width;

  private final double[] moments;
  private final double[] doubt;
  private final double[] root;
  private final double[] pull;
  private final double[] mean;
  private final double[] variance;
  private final double[] covarianceSum;
  private final intW info = new intW(0);
  private int waiting;
  private long measured;
  private double misfit;

  /**
   * A row of {@code partners} has the means of k - 1 regressors and an offset, then their
   * variances.
   */
  public GaussianRegression(Matrix priorPrecision, double noise, Matrix partners) {
    this.partners = partners.data();
    this.k = priorPrecision.rows();
    this.noise = noise;
    this.noisePrecision = 1 / noise;
    this.precision = priorPrecision.data();
    this.width = 2 * k + 1;
    this.panel = new double[(PANEL + 1) * width]; // netlib wants whole rows after an offset

    this.moments = new double[(k + 1) * (k + 1)];
    this.doubt = new double[k];
    this.root = new double[k * k];
    this.pull = new double[k];
    this.mean = new double[k];
    this.variance = new double[k];
    this.covarianceSum = new double[k * k];
  }

  /** Starts the next regression. */
  public void clear() {
    Arrays.fill(moments, 0);
    Arrays.fill(doubt, 0);
  }

  /**
   * Adds an observation value = x . w + offset + noise / sqrt(weight), where the last regressor is
   * 1, and the others and the offset are those of one partner.
   */
  public void observe(int partner, double value, double weight) {
    places[waiting] = partner * 2 * k;
    values[waiting] = value;
    weights[waiting] = weight;
    if (++waiting == PANEL) {
      flush();
    }
  }

  /** Computes the posterior, given the prior's precision times its mean, P mu. */
  public void solve(double[] priorPull) {
    flush();
    for (int a = 0; a < k; a++) {
      // Row 0 of the moments belongs to t, and so does the last variance.
      moments[(a + 1) % k * (k + 2)] += doubt[a];
    }
    for (int a = 0; a < k; a++) {
      for (int b = a; b < k; b++) {
        root[a * k + b] =
            moments[(a + 1) * (k + 1) + b + 1] * noisePrecision + precision[a * k + b];
      }
      pull[a] = priorPull[a];
      mean[a] = moments[a + 1] * noisePrecision + priorPull[a];
    }
    // With L L' = C^-1, root becomes L^-1 by columns, and C = root' root.
    Backend.FACTORIZATIONS.dpotrf("L", k, root, k, info);
    if (info.val != 0) {
      throw new ArithmeticException("a posterior precision lost its definiteness to rounding");
    }
    Backend.FACTORIZATIONS.dtrtri("L", "N", k, root, k, info);
    Backend.DENSE.dtrmv("L", "N", "N", k, root, k, mean, 1);
    Backend.DENSE.dtrmv("L", "T", "N", k, root, k, mean, 1);
    for (int a = 0; a < k; a++) {
      double sum = 0;
      for (int at = a * k + a; at < a * k + k; at++) {
        sum += root[at] * root[at];
      }
      variance[a] = sum;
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
    misfit += moments[0];
    for (int a = 0; a < k; a++) {
      double shrinkage = pull[a];
      for (int b = 0; b < k; b++) {
        shrinkage -= precision[a * k + b] * mean[b];
      }
      misfit += mean[a] * (noise * shrinkage - moments[a + 1]);
    }
    Backend.DENSE.dsyrk("U", "T", k, k, 1, root, k, 1, covarianceSum, k);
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
      fillPanel();
      Backend.DENSE.dsyrk("L", "N", k + 1, waiting, 1, panel, width, 1, moments, k + 1);
      Backend.DENSE.dgemv("N", k, waiting, 1, panel, k + 1, width, weights, 0, 1, 1, doubt, 0, 1);
      waiting = 0;
    }
  }

  private void fillPanel() {
    // Asking for all the rows before any is needed lets the memory fetch many at once.
    double fetched = 0;
    for (int n = 0; partners.length > CACHED_NUMBERS && n < waiting; n++) {
      for (int at = places[n]; at < places[n] + 2 * k; at += CACHE_LINE) {
        fetched += partners[at];
      }
    }
    panel[PANEL * width] = fetched;
    for (int n = 0, at = 0; n < waiting; n++, at += width) {
      System.arraycopy(partners, places[n], panel, at + 1, 2 * k);
      panel[at] = values[n] - panel[at + k];
      panel[at + k] = 1;
      if (weights[n] != 1) {
        double scale = Math.sqrt(weights[n]);
        for (int a = at; a <= at + k; a++) {
          panel[a] *= scale;
        }
      }
    }
  }
}
