package irls.core.completion.variational;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;

/** A linear change of a side's unknowns: the new ones are {@code change} times the old. */
record Basis(Matrix change) implements Serializable {
  /** Returns the change of the factors that leaves the bias alone. */
  static Basis ofFactors(Matrix factors) {
    int rows = factors.rows();
    int columns = factors.columns();
    return new Basis(
        Matrix.of(
            rows + 1,
            columns + 1,
            (a, b) ->
                a < rows && b < columns ? factors.get(a, b) : a == rows && b == columns ? 1 : 0));
  }

  /**
   * Returns the change in which the values are multiplied by {@code scale}, and factors are cut off
   * or zero ones are added.
   */
  static Basis resizing(int rank, int newRank, double scale) {
    Basis basis = ofFactors(Matrix.of(newRank, rank, (a, b) -> a == b ? Math.sqrt(scale) : 0));
    basis.change.set(newRank, rank, scale);
    return basis;
  }

  Matrix ofBeliefs(Matrix packed) {
    return ofBeliefs(packed, 1);
  }

  /** Converts packed beliefs. The unknowns are taken for independent, before and after. */
  Matrix ofBeliefs(Matrix packed, double weightUnit) {
    Matrix squares =
        Matrix.wrap(change.rows(), change.columns(), Vectors.times(change.data(), change.data()));
    return PackedBeliefs.of(
        PackedBeliefs.means(packed).timesTranspose(change),
        PackedBeliefs.variances(packed).timesTranspose(squares),
        PackedBeliefs.noiseWeights(packed).times(1 / weightUnit));
  }

  FeaturePrior of(FeaturePrior prior) {
    return new FeaturePrior(
        prior.effects().timesTranspose(change),
        change.times(prior.covariance()).timesTranspose(change));
  }
}
