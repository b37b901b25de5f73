package irls.core.completion.variational;

import irls.core.completion.Prior;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;

/** The reweighting step: a side's prior follows its members. */
final class Priors {
  private Priors() {}

  static Prior initial(int rank) {
    Matrix covariance = Matrix.identity(rank + 1).times(0.1);
    covariance.set(rank, rank, 0.2);
    return new Prior(new double[rank + 1], new double[rank + 1], covariance);
  }

  /**
   * Returns the prior that best explains some members.
   *
   * @param moments the sum of x x' over the members, where x is (means, activity, 1), with the
   *     members' variances added to the diagonal
   */
  static Prior fit(Matrix moments) {
    int k = moments.rows() - 2;
    double count = moments.get(k + 1, k + 1);
    double[] mean = Vectors.times(1 / count, moments.row(k + 1));
    Matrix spread =
        Matrix.of(k + 1, k + 1, (a, b) -> moments.get(a, b) / count - mean[a] * mean[b]);
    double variation = spread.get(k, k);
    // Where all members are equally active there is no slope to find.
    double[] slope =
        Matrix.of(1, k, (i, a) -> variation > 1e-9 ? spread.get(k, a) / variation : 0).data();
    return new Prior(
        Matrix.of(1, k, (i, a) -> mean[a] - slope[a] * mean[k]).data(),
        slope,
        Matrix.of(k, k, (a, b) -> spread.get(a, b) - slope[a] * slope[b] * variation));
  }

  static double activity(int entries) {
    return Math.log1p(entries);
  }
}
