package irls.core.completion;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;

/**
 * What is expected of a row or column before its entries are seen: its factors and, last, its bias
 * are normal, with the mean intercept + slope log(1 + number of entries).
 */
public record Prior(double[] intercept, double[] slope, Matrix covariance) implements Serializable {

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

  /** Returns the belief about a member that has no entries. */
  public Belief unseen() {
    int k = intercept.length;
    return Belief.unpack(
        Matrix.of(2, k, (i, a) -> i == 0 ? intercept[a] : covariance.get(a, a)).data());
  }
}
