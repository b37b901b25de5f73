package irls.core.completion.variational;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.LongColumns;

/** What the entries are, and all that the fit does differently because of it. */
enum DataKind {
  /** Sparse and mostly noise. */
  RATINGS(0.2) {
    @Override
    LongColumns longColumns(BlockMatrix matrix, int rank) {
      // So a long column never takes an exact step.
      int fewest = InnerSolver.forLowNoise(rank + 1).exactBelow();
      return LongColumns.cheaper(matrix, fewest)
          .orElseGet(() -> LongColumns.popular(matrix, fewest));
    }

    @Override
    SideData.Role roleOfRows(BlockMatrix matrix) {
      return matrix.rows().size() < matrix.columns().size()
          ? SideData.Role.OWN_NOISE
          : SideData.Role.COMMON_NOISE;
    }

    @Override
    InnerSolver innerSolver(Convergence convergence, int rank) {
      return convergence.isLowNoise()
          ? InnerSolver.forLowNoise(rank + 1)
          : InnerSolver.FOR_HIGH_NOISE;
    }
  },

  /** Measurements in so few columns that exact regressions and full covariances are cheap. */
  TABLE(0.05) {
    @Override
    LongColumns longColumns(BlockMatrix matrix, int rank) {
      return LongColumns.all(matrix);
    }

    @Override
    SideData.Role roleOfRows(BlockMatrix matrix) {
      return SideData.Role.TABLE_ROWS;
    }

    @Override
    InnerSolver innerSolver(Convergence convergence, int rank) {
      return InnerSolver.EXACT;
    }
  };

  /** As a share of the variance of the values. Too high a one would silence weak factors. */
  final double firstNoise;

  DataKind(double firstNoise) {
    this.firstNoise = firstNoise;
  }

  abstract LongColumns longColumns(BlockMatrix matrix, int rank);

  abstract SideData.Role roleOfRows(BlockMatrix matrix);

  abstract InnerSolver innerSolver(Convergence convergence, int rank);
}
