package irls.core.completion.variational;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Matrix;
import java.util.Optional;

/**
 * The entries in standard units, and what else is known of their rows and columns.
 *
 * @param loadings as in {@link WhoRatedWhat}
 * @param isTable whether it is a table of measurements, which has few columns, each with its own
 *     noise. Every regression is then exact, and the columns are told all of the rows' covariances.
 */
record Problem(
    Adjacency adjacency,
    SideData rows,
    SideData columns,
    Blocks<Matrix> loadings,
    Moments values,
    int shorterSide,
    boolean isTable) {
  static Problem ofRatings(
      BlockMatrix matrix, Optional<UserFeatures> rows, Optional<UserFeatures> columns, long seed) {
    return of(matrix, rows, columns, seed, false);
  }

  static Problem ofTable(BlockMatrix matrix, long seed) {
    return of(matrix, Optional.empty(), Optional.empty(), seed, true);
  }

  private static Problem of(
      BlockMatrix matrix,
      Optional<UserFeatures> rows,
      Optional<UserFeatures> columns,
      long seed,
      boolean isTable) {
    Moments values = matrix.values();
    Adjacency adjacency =
        Adjacency.of(
            matrix,
            y -> values.deviation() == 0 ? 0 : (y - values.mean()) / values.deviation(),
            isTable ? column -> true : Adjacency.LongColumns.of(matrix));
    WhoRatedWhat pattern = WhoRatedWhat.of(adjacency, seed);
    // With a noise of their own on both sides, the members with few entries would overfit.
    boolean noiseByRow = !isTable && matrix.rows().size() < matrix.columns().size();
    Problem problem =
        new Problem(
            adjacency,
            SideData.of(adjacency.rows(), pattern.rows(), rows, noiseByRow),
            SideData.of(adjacency.columns(), pattern.columns(), columns, !noiseByRow),
            pattern.loadings(),
            values,
            Math.min(matrix.rows().size(), matrix.columns().size()),
            isTable);
    pattern.scaffolding().forEach(Blocks::release);
    return problem;
  }
}
