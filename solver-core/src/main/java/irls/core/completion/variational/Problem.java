package irls.core.completion.variational;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.Ties;
import irls.core.linalg.Matrix;
import java.util.Optional;

/**
 * The entries in standard units, and what else is known of their rows and columns.
 *
 * @param marks as in {@link WhoRatedWhat}
 * @param isTable whether it is a table of measurements, which has few columns, each with its own
 *     noise. Every regression is then exact, and the columns are told all of the rows' covariances.
 */
record Problem(
    Ties ties,
    SideData rows,
    SideData columns,
    Blocks<Matrix> marks,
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
    Ties ties =
        Ties.of(
            matrix,
            y -> values.deviation() == 0 ? 0 : (y - values.mean()) / values.deviation(),
            isTable ? column -> true : Ties.LongColumns.of(matrix));
    WhoRatedWhat pattern = WhoRatedWhat.of(ties, seed);
    // With a noise of their own on both sides, the members with few entries would overfit.
    boolean noiseByRow = !isTable && matrix.rows().size() < matrix.columns().size();
    Problem problem =
        new Problem(
            ties,
            SideData.of(ties.rows(), pattern.rows(), rows, noiseByRow),
            SideData.of(ties.columns(), pattern.columns(), columns, !noiseByRow),
            pattern.marks(),
            values,
            Math.min(matrix.rows().size(), matrix.columns().size()),
            isTable);
    pattern.scaffolding().forEach(Blocks::release);
    return problem;
  }
}
