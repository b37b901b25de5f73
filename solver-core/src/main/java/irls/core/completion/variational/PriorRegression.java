package irls.core.completion.variational;

import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.stream.IntStream;

/**
 * The reweighting step: a ridge regression of a side's members on their features. Each group of
 * features has a ridge of its own, which follows the evidence (MacKay, "Bayesian Interpolation",
 * 1992), so a useless group switches itself off.
 *
 * @param gram F'F
 * @param groups each feature's group; group 0 is the constant alone, which is all but free
 */
record PriorRegression(Matrix gram, int[] groups) {
  private static final double FREE = 1e-6;
  private static final double FIRST_RIDGE = 10;
  private static final double LEAST_RIDGE = 1e-3;
  private static final double MOST_RIDGE = 1e8;

  /** A group that says nothing new determines up to so many effects by rounding alone. */
  private static final double NONE_DETERMINED = 1e-5;

  /** Rounds after which the ridges have settled, where the members stand still. */
  private static final int ROUNDS = 10;

  /**
   * One regression.
   *
   * @param ridges for each feature
   * @param inverse of F'F plus the ridges
   * @param cost in nats: what the spread of the members and the effects take from the evidence
   */
  record Solved(FeaturePrior prior, double[] ridges, Matrix inverse, double cost) {
    /**
     * Returns by how many nats some features raise the evidence: the ratio of Savage and Dickey.
     */
    double evidence(int[] features) {
      Cholesky covariance =
          Cholesky.ofSemidefinite(inverse.selectRows(features).selectColumns(features));
      Matrix standardised =
          covariance.inverseFactor().times(whitenedEffects().selectRows(features));
      double narrowing =
          covariance.logDeterminant()
              + Vectors.logProduct(Vectors.select(ridges, features), features.length, 1);
      return (standardised.dot(standardised) + standardised.columns() * narrowing) / 2;
    }

    private Matrix whitenedEffects() {
      return prior
          .effects()
          .timesTranspose(Cholesky.ofSemidefinite(prior.covariance()).inverseFactor());
    }
  }

  double[] firstRidges() {
    return IntStream.of(groups).mapToDouble(group -> group == 0 ? FREE : FIRST_RIDGE).toArray();
  }

  Solved solve(MemberSums sums, double[] ridges) {
    Cholesky system = Cholesky.ofSemidefinite(gram.plus(Matrix.diagonal(ridges)));
    Matrix root = system.inverseFactor();
    Matrix explained = root.times(sums.withFeatures());
    Matrix covariance = sums.squares().minus(explained.transposeGram()).times(1 / sums.count());
    double volume = sums.count() * Cholesky.ofSemidefinite(covariance).logDeterminant();
    double narrowing = system.logDeterminant() - Vectors.logProduct(ridges, ridges.length, 1);
    return new Solved(
        new FeaturePrior(root.transposeTimes(explained), covariance),
        ridges,
        root.transposeGram(),
        (volume + covariance.rows() * narrowing) / 2);
  }

  /** Solves for members that stand still. */
  Solved settle(MemberSums sums) {
    Solved solved = solve(sums, firstRidges());
    for (int round = 0; round < ROUNDS; round++) {
      solved = solve(sums, nextRidges(solved));
    }
    return solved;
  }

  /**
   * A group's ridge becomes the number of its effects that the data determine, over their squared
   * size.
   */
  double[] nextRidges(Solved solved) {
    Matrix whitened = solved.whitenedEffects();
    double[] norms = whitened.rowNorms();
    double[] determined = new double[IntStream.of(groups).max().orElseThrow() + 1];
    double[] size = determined.clone();
    for (int f = 0; f < groups.length; f++) {
      determined[groups[f]] +=
          whitened.columns() * (1 - solved.ridges()[f] * solved.inverse().get(f, f));
      size[groups[f]] += norms[f] * norms[f];
    }
    return IntStream.of(groups)
        .mapToDouble(group -> group == 0 ? FREE : ridge(determined[group], size[group]))
        .toArray();
  }

  private static double ridge(double determined, double size) {
    return determined < NONE_DETERMINED
        ? MOST_RIDGE
        : Math.max(LEAST_RIDGE, Math.min(MOST_RIDGE, determined / size));
  }
}
