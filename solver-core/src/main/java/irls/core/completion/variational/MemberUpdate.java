package irls.core.completion.variational;

import irls.core.completion.Prior;
import irls.core.completion.blocks.Links;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The least-squares step of variational IRLS: for each member of a block, one ridge regression on
 * its partners' means, with their variances added to the Gram diagonal.
 *
 * @param measure whether to find the expected squared misfit too, which costs a little more
 */
record MemberUpdate(Prior prior, double noise, boolean measure) implements Serializable {

  /** The members as {@link PackedBeliefs}, and their sums. */
  record Updated(Matrix beliefs, Totals totals) implements Serializable {}

  /**
   * Sums over the members that have entries.
   *
   * @param moments as {@link Priors#fit} takes them
   * @param logDeterminant of the posterior covariances
   */
  record Totals(Matrix moments, double logDeterminant, double misfit) implements Serializable {
    Totals plus(Totals other) {
      return new Totals(
          moments.plus(other.moments),
          logDeterminant + other.logDeterminant,
          misfit + other.misfit);
    }
  }

  Updated apply(Links links, Matrix partners) {
    Pattern pattern = links.pattern();
    int k = prior.intercept().length;

    Matrix precision = Cholesky.of(prior.covariance()).orElseThrow().inverse();
    Matrix priorTerms =
        Matrix.of(new double[][] {prior.intercept(), prior.slope()}).times(precision);

    GaussianRegression regression = new GaussianRegression(precision, noise, partners);

    double[] priorTerm = new double[k];
    Matrix beliefs = Matrix.zeros(links.members(), 2 * k);
    double logDeterminant = 0;
    for (int i = 0; i < links.members(); i++) {
      regression.clear();
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        // A member's own bias has the regressor 1, and its partner's bias is the offset.
        regression.observe(pattern.column(e), links.values()[e], links.weight(e));
      }
      double activity = Priors.activity(pattern.length(i));
      Arrays.setAll(priorTerm, a -> priorTerms.get(0, a) + activity * priorTerms.get(1, a));
      regression.solve(priorTerm);
      System.arraycopy(regression.mean(), 0, beliefs.data(), 2 * k * i, k);
      System.arraycopy(regression.variance(), 0, beliefs.data(), 2 * k * i + k, k);
      if (pattern.length(i) > 0) {
        logDeterminant += regression.logDeterminant();
        if (measure) {
          regression.measure();
        }
      }
    }
    return new Updated(
        beliefs,
        new Totals(moments(pattern, beliefs), logDeterminant, regression.expectedMisfit()));
  }

  private static Matrix moments(Pattern pattern, Matrix beliefs) {
    int k = beliefs.columns() / 2;
    Matrix x = Matrix.zeros(pattern.rows(), k + 2);
    double[] variances = new double[k];
    for (int i = 0; i < pattern.rows(); i++) {
      if (pattern.length(i) > 0) {
        System.arraycopy(beliefs.data(), 2 * k * i, x.data(), (k + 2) * i, k);
        x.set(i, k, Priors.activity(pattern.length(i)));
        x.set(i, k + 1, 1);
        for (int a = 0; a < k; a++) {
          variances[a] += beliefs.get(i, k + a);
        }
      }
    }
    return x.transposeTimes(x)
        .plus(Matrix.of(k + 2, k + 2, (a, b) -> a == b && a < k ? variances[a] : 0));
  }
}
