package irls.core.completion.variational;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.BlockMatrix;

/** What the entries are, and all that the fit does differently because of it. */
enum DataKind {
  /** Sparse and mostly noise. */
  RATINGS(0.2) {
    @Override
    Adjacency.LongColumns longColumns(BlockMatrix matrix) {
      return Adjacency.LongColumns.of(matrix);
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
    Adjacency.LongColumns longColumns(BlockMatrix matrix) {
      return column -> true;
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

  abstract Adjacency.LongColumns longColumns(BlockMatrix matrix);

  abstract SideData.Role roleOfRows(BlockMatrix matrix);

  abstract InnerSolver innerSolver(Convergence convergence, int rank);
}
