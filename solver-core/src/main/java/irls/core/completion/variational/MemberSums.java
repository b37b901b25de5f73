package irls.core.completion.variational;

import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The sums over members from which their prior follows.
 *
 * @param withFeatures F'M, where M has their means
 * @param squares the sum of their second moments
 * @param count the sum of their weights
 */
record MemberSums(Matrix withFeatures, Matrix squares, double count) implements Serializable {
  /** Sums with a weight for each member, and takes its unknowns for independent. */
  static MemberSums of(Design design, Matrix beliefs, double[] weights) {
    Matrix means = PackedBeliefs.means(beliefs);
    Matrix weighted = means.scaleRows(weights);
    return new MemberSums(
        design.transposeTimes(weighted),
        means
            .transposeTimes(weighted)
            .plus(Matrix.diagonal(PackedBeliefs.variances(beliefs).transposeTimes(weights))),
        Arrays.stream(weights).sum());
  }

  MemberSums plus(MemberSums other) {
    return new MemberSums(
        withFeatures.plus(other.withFeatures), squares.plus(other.squares), count + other.count);
  }

  MemberSums times(double factor) {
    return new MemberSums(withFeatures.times(factor), squares.times(factor), factor * count);
  }
}
