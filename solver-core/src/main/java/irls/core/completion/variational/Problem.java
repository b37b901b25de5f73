package irls.core.completion.variational;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.LongColumns;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.ScaleLimits;
import irls.core.linalg.Matrix;

/**
 * The standardised entries, and all else that is fixed during a fit.
 *
 * @param isTable whether the entries are measurements in few columns, where exact regressions and
 *     full covariances are cheap. Otherwise they are sparse and noisy, like ratings.
 * @param loadings as in {@link PatternFeatures}
 */
record Problem(
    boolean isTable,
    Adjacency adjacency,
    SideData rows,
    SideData columns,
    Blocks<Matrix> loadings,
    Moments values,
    Downweighting downweighting,
    ScaleLimits limits,
    int shorterSide) {
  static Problem of(
      boolean isTable, BlockMatrix matrix, Sweeps.PriorInformation known, int rank, long seed) {
    Downweighting downweighting = Downweighting.of(matrix);
    Moments values = downweighting.moments(matrix);
    Adjacency adjacency =
        Adjacency.of(
            matrix,
            y -> values.deviation() == 0 ? 0 : (y - values.mean()) / values.deviation(),
            isTable ? LongColumns.all(matrix) : longColumns(matrix, rank));
    // Only one side has noise weights. With both, the members with few entries would overfit.
    boolean onRows = !isTable && matrix.rows().size() < matrix.columns().size();
    try (PatternFeatures pattern = PatternFeatures.of(adjacency, seed)) {
      return new Problem(
          isTable,
          adjacency,
          SideData.of(adjacency.toRows(), pattern.rows(), known.rows(), onRows, isTable),
          SideData.of(adjacency.toColumns(), pattern.columns(), known.columns(), !onRows, false),
          pattern.loadings(),
          values,
          downweighting,
          ScaleLimits.of(matrix),
          Math.min(matrix.rows().size(), matrix.columns().size()));
    }
  }

  /** A long column has enough entries never to need an exact step. */
  private static LongColumns longColumns(BlockMatrix matrix, int rank) {
    int floor = InnerSolver.forLowNoise(rank + 1).exactBelow();
    return LongColumns.cheaper(matrix, floor).orElseGet(() -> LongColumns.popular(matrix, floor));
  }

  /** Returns the noise variance of a cold start. Too high a value would suppress weak factors. */
  double initialNoise() {
    return isTable ? 0.05 : 0.2;
  }
}
