package irls.core.completion.variational;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Kept;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The features that every member has: 1, log(1 + its number of entries), and its leading singular
 * coordinates in the pattern of entries, scaled to length 1. What someone chose to rate says much
 * of how they rate.
 *
 * @param loadings a vector for each column. The coordinates of a row are the sum of the loadings of
 *     its columns, scaled.
 * @param kept the blocks behind the features. Those behind the loadings stay.
 */
record WhoRatedWhat(Blocks<Matrix> rows, Blocks<Matrix> columns, Blocks<Matrix> loadings, Kept kept)
    implements Kept.Holder {
  static final int COORDINATES = 32;

  /** The group of each feature. */
  static final int[] GROUPS =
      IntStream.range(0, 2 + COORDINATES).map(f -> Math.min(f, 2)).toArray();

  private static final int ROUNDS = 3;

  /** Shorter coordinates are rounding, and are not scaled up to length 1. */
  private static final double LEAST_NORM = 1e-9;

  static WhoRatedWhat of(Adjacency adjacency, long seed) {
    Subspace pattern =
        Subspace.damped(
            adjacency, adjacency.rows().map(links -> Vectors.map(links.values(), value -> 1)), 1);
    Subspace.Orthonormal right = pattern.leading(COORDINATES, ROUNDS, ~seed);
    Subspace.Orthonormal left = Subspace.Orthonormal.of(pattern.times(right.vectors()));
    return new WhoRatedWhat(
        adjacency.rows().zip(left.kept(), (links, own) -> features(links.counts(), own)),
        adjacency
            .columns()
            .zip(
                pattern.transposeTimes(left.vectors()),
                (links, own) -> features(links.counts(), own)),
        adjacency
            .columns()
            .zip(right.vectors(), (links, own) -> own.scaleRows(Subspace.damping(links, 1).data())),
        Kept.all(pattern, left));
  }

  /**
   * Returns the features of a new row, given the loadings of its columns. A column that had no
   * entries has no numbers there.
   */
  static double[] ofRow(List<double[]> loadings) {
    double[] sum = new double[COORDINATES];
    loadings.stream()
        .filter(loading -> loading.length > 0)
        .forEach(loading -> Vectors.add(sum, 1, loading));
    return features(new int[] {loadings.size()}, Matrix.wrap(1, COORDINATES, sum)).data();
  }

  static Matrix line(int[] counts) {
    return Matrix.of(counts.length, 2, (i, a) -> a == 0 ? 1 : Math.log1p(counts[i]));
  }

  private static Matrix features(int[] counts, Matrix coordinates) {
    return line(counts)
        .beside(
            coordinates.scaleRows(
                Vectors.map(coordinates.rowNorms(), norm -> 1 / Math.max(norm, LEAST_NORM))));
  }
}
