package irls.core.completion.implicit;

import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * All that a new row needs of the columns' side, besides its own columns.
 *
 * @param gram the columns' sum of s v v'
 * @param mass their sum of s
 */
public record RowRule(Loss loss, double typical, Matrix gram, double mass) implements Serializable {
  public double[] weights(double[] values) {
    return Vectors.map(values, new Strength(typical, loss.counts())::of);
  }

  public SparseVector links(int[] columns, double[] weights) {
    return Neighbours.ofRow(new SparseVector(columns, weights));
  }

  /** Returns the exact minimiser for a row, given its columns' factors and its entries' weights. */
  public double[] factors(Matrix columns, double[] weights) {
    double share = SideFactors.absentShare(weights.length, 1);
    Matrix system =
        columns
            .scaleRows(weights)
            .transposeTimes(columns)
            .plus(loss.absent() * share, gram)
            .plusDiagonal(loss.ridgeOf(Arrays.stream(weights).sum(), share, mass));
    return Cholesky.ofSemidefinite(system).solve(columns.transposeTimes(weights));
  }
}
