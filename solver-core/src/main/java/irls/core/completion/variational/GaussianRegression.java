package irls.core.completion.variational;

import irls.core.linalg.Matrix;
import irls.core.linalg.Triangles;
import irls.core.linalg.Vectors;
import java.util.Arrays;

/**
 * A workspace for many Bayesian linear regressions with one prior precision and noise variance.
 *
 * <p>For observations t = x . w + noise, with G the sum of x x', the posterior of w has covariance
 * C = (G / noise + P)^-1 and mean C (sum of t x / noise + P mu). Regressors that are themselves
 * uncertain add their variances to the diagonal of G.
 *
 * <p>Observations wait in a panel, a row for each. One rank-k update by the rows' first parts adds
 * them to the moments. With k = 3, where the last regressor is 1:
 *
 * <pre>
 *   panel row:  t  x0  x1  1 | var(x0)  var(x1)  var(t)
 *
 *   moments:    t t   t x0   t x1   t
 *                     G00    G01    G02
 *                            G11    G12
 *                                   G22
 * </pre>
 */
final class GaussianRegression {
  /** Observations gathered before one rank-k update: enough to keep BLAS busy, within the cache. */
  private static final int PANEL = 128;

  private static final int TARGET_SQUARED = 0;
  private static final int CACHE_LINE = 8;
  private static final int CACHED_NUMBERS = 1 << 20;

  private final int k;
  private final double[] partners;
  private final double noise;
  private final double noisePrecision;
  private final double[] precision;

  private final double[] panel;

  private final double[] weights = new double[PANEL];
  private final double[] values = new double[PANEL];
  private final int[] places = new int[PANEL];
  private final int width;

  private final double[] moments;
  private final double[] varianceSums;
  private final double[] root;
  private final double[] priorTerm;
  private final double[] mean;
  private final double[] variance;
  private final double[] covarianceSum;

  private int waiting;
  private long measured;
  private double misfit;

  /**
   * A row of {@code partners} has the means of k - 1 regressors and an offset, then their
   * variances.
   */
  GaussianRegression(Matrix priorPrecision, double noise, Matrix partners) {
    this.partners = partners.data();
    this.k = priorPrecision.rows();
    this.noise = noise;
    this.noisePrecision = 1 / noise;
    this.precision = priorPrecision.data();
    this.width = 2 * k + 1;
    this.panel = new double[(PANEL + 1) * width]; // netlib wants whole rows after an offset

    this.moments = new double[(k + 1) * (k + 1)];
    this.varianceSums = new double[k];
    this.root = new double[k * k];
    this.priorTerm = new double[k];
    this.mean = new double[k];
    this.variance = new double[k];
    this.covarianceSum = new double[k * k];
  }

  /** Starts the next regression. */
  void clear() {
    Arrays.fill(moments, 0);
    Arrays.fill(varianceSums, 0);
  }

  /**
   * Adds an observation value = x . w + offset + noise / sqrt(weight), where the last regressor is
   * 1, and the others and the offset are those of one partner.
   */
  void observe(int partner, double value, double weight) {
    places[waiting] = partner * 2 * k;
    values[waiting] = value;
    weights[waiting] = weight;
    if (++waiting == PANEL) {
      flush();
    }
  }

  /** Computes the posterior, given the prior's precision times its mean, P mu. */
  void solve(double[] givenPriorTerm) {
    flush();
    addVariancesToMoments();
    for (int a = 0; a < k; a++) {
      for (int b = a; b < k; b++) {
        root[a * k + b] = moments[gramAt(a, b)] * noisePrecision + precision[a * k + b];
      }
      priorTerm[a] = givenPriorTerm[a];
      mean[a] = moments[targetTimes(a)] * noisePrecision + priorTerm[a];
    }
    // From here on, C = root root'.
    if (!Triangles.invertRoot(root, k)) {
      throw new ArithmeticException("a posterior precision lost its definiteness to rounding");
    }
    Triangles.timesGram(root, k, mean);
    for (int a = 0; a < k; a++) {
      double sum = 0;
      for (int at = a * k + a; at < a * k + k; at++) {
        sum += root[at] * root[at];
      }
      variance[a] = sum;
    }
  }

  /** Returns the last posterior mean, in an array that the next regression overwrites. */
  double[] mean() {
    return mean;
  }

  /** Returns the diagonal of the last C, in an array that the next regression overwrites. */
  double[] variance() {
    return variance;
  }

  /** Returns log det C for the last regression. */
  double logDeterminant() {
    return 2 * Triangles.logDeterminant(root, k);
  }

  /** Adds the last regression to {@link #expectedMisfit}. */
  void measure() {
    // G m = sum of t x + noise P (mu - m), which saves a product with G.
    misfit += moments[TARGET_SQUARED];
    for (int a = 0; a < k; a++) {
      double shrinkage = priorTerm[a];
      for (int b = 0; b < k; b++) {
        shrinkage -= precision[a * k + b] * mean[b];
      }
      misfit += mean[a] * (noise * shrinkage - moments[targetTimes(a)]);
    }
    Triangles.addGram(root, k, covarianceSum);
    measured++;
  }

  /** Returns the posterior expectation of the sum of (t - x . w)^2 over what was measured. */
  double expectedMisfit() {
    // trace(G C) = noise (k - trace(P C))
    double trace = 0;
    for (int a = 0; a < k; a++) {
      for (int b = 0; b <= a; b++) {
        trace += (a == b ? 1 : 2) * precision[a * k + b] * covarianceSum[a * k + b];
      }
    }
    return misfit + noise * ((double) measured * k - trace);
  }

  private int gramAt(int a, int b) {
    return (a + 1) * (k + 1) + b + 1;
  }

  private static int targetTimes(int a) {
    return a + 1;
  }

  private void addVariancesToMoments() {
    for (int a = 0; a < k - 1; a++) {
      moments[gramAt(a, a)] += varianceSums[a];
    }
    moments[TARGET_SQUARED] += varianceSums[k - 1];
  }

  private void flush() {
    if (waiting > 0) {
      fillPanel();
      Triangles.addOuterProducts(panel, waiting, width, k + 1, moments);
      Vectors.addRows(panel, waiting, width, k + 1, weights, varianceSums);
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
