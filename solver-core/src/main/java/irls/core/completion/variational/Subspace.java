package irls.core.completion.variational;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Exchange;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.Links;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.SvdRoute;
import irls.core.linalg.Vectors;

/**
 * A sparse matrix A with given values at the entries, and its leading right singular vectors. Its
 * products need only the blocks of rows, which send back their sums for the columns.
 */
record Subspace(Adjacency adjacency, Blocks<double[]> values) implements Kept {
  /** Orthonormal vectors, in the blocks of their side, and the kept blocks behind them. */
  record Orthonormal(Blocks<Matrix> vectors, Blocks<Matrix> kept) implements Kept.Holder {
    /**
     * This share of the Gram matrix, on its diagonal, shrinks dependent vectors. They would
     * otherwise be rounding noise blown up, and differ with the number of blocks.
     */
    private static final double SHIFT = 1e-9;

    static Orthonormal of(Blocks<Matrix> vectors) {
      Blocks<Matrix> kept = vectors.keep();
      Matrix gram = kept.sum(Matrix::transposeGram, Matrix::plus);
      Matrix root =
          Cholesky.of(gram.plusDiagonal(SHIFT * gram.norm() + Double.MIN_NORMAL))
              .orElseThrow()
              .inverseFactor();
      return new Orthonormal(kept.map(block -> block.timesTranspose(root)), kept);
    }
  }

  private record Sparse(Links links, double[] values) {}

  /**
   * Returns the matrix of some values over the fourth root of (n_i + padding) (n_j + padding),
   * where n counts a member's entries.
   */
  static Subspace damped(Adjacency adjacency, Blocks<double[]> values, double padding) {
    Blocks<Matrix> ofColumns =
        Exchange.send(
            adjacency.columns(), adjacency.columns().map(links -> damping(links, padding)));
    return new Subspace(
        adjacency,
        adjacency
            .rows()
            .zip(values, Sparse::new)
            .zip(
                ofColumns,
                (own, partners) -> {
                  Pattern pattern = own.links().pattern();
                  double[] ofRows = damping(own.links(), padding).data();
                  double[] damped = new double[pattern.size()];
                  for (int i = 0; i < pattern.rows(); i++) {
                    for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
                      damped[e] = own.values()[e] * ofRows[i] * partners.data()[pattern.column(e)];
                    }
                  }
                  return damped;
                })
            .keep());
  }

  static Matrix damping(Links links, double padding) {
    return links.ofCounts(n -> 1 / Math.sqrt(Math.sqrt(n + padding)));
  }

  /** Returns A V. */
  Blocks<Matrix> times(Blocks<Matrix> ofColumns) {
    return blocks()
        .zip(
            Exchange.send(adjacency.columns(), ofColumns),
            (own, partners) -> own.links().pattern().times(own.values(), partners));
  }

  /** Returns A'U. */
  Blocks<Matrix> transposeTimes(Blocks<Matrix> ofRows) {
    return Exchange.sendBack(
        adjacency,
        blocks()
            .zip(
                ofRows,
                (own, rows) ->
                    own.links()
                        .pattern()
                        .transposeTimes(own.values(), own.links().partners().size(), rows)));
  }

  /** Runs subspace iterations from random vectors. */
  Orthonormal leading(int width, int rounds, long seed) {
    Orthonormal basis =
        Orthonormal.of(
            transposeTimes(times(adjacency.columns().map(links -> links.random(width, seed)))));
    for (int round = 1; round < rounds; round++) {
      try (Orthonormal last = basis) {
        basis = Orthonormal.of(transposeTimes(times(last.vectors())));
      }
    }
    return basis;
  }

  /** Returns those of A V. */
  double[] singularValues(Orthonormal right) {
    return Vectors.map(
        SvdRoute.LAPACK
            .of(times(right.vectors()).sum(Matrix::transposeGram, Matrix::plus))
            .values(),
        Math::sqrt);
  }

  @Override
  public void close() {
    values.close();
  }

  private Blocks<Sparse> blocks() {
    return adjacency.rows().zip(values, Sparse::new);
  }
}
