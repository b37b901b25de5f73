package irls.core.planted;

import irls.core.completion.Entries;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/**
 * Star ratings with the skew of real ones: activity and popularity are log-normal, tastes have 20
 * dimensions of falling strength, and most of the variance is noise.
 */
public final class PlantedRatings {
  private static final int TASTES = 20;
  private static final double MEAN = 3.5;
  private static final double BIAS = 0.4;
  private static final double NOISE = 0.75;

  private PlantedRatings() {}

  /** Returns about {@code count} ratings, in half stars from 0.5 to 5, row by row. */
  public static Entries of(int rows, int columns, int count, long seed) {
    Require.between("the number of ratings", count, rows, rows * (columns / 4.0));
    Draws draws = Draws.of(seed, 0);
    LowRankMatrix liking = liking(rows, columns, draws);
    int[] lengths = lengths(rows, columns / 2, count, draws);
    DiscreteSampler popular =
        AliasMethodDiscreteSampler.of(draws.uniform(), logNormal(columns, 1.6, draws));

    int size = Arrays.stream(lengths).sum();
    int[] row = new int[size];
    int[] column = new int[size];
    double[] value = new double[size];
    BitSet rated = new BitSet(columns);
    for (int i = 0, e = 0; i < rows; i++) {
      rated.clear();
      for (int end = e + lengths[i]; e < end; e++) {
        do {
          column[e] = popular.sample();
        } while (rated.get(column[e]));
        rated.set(column[e]);
        row[e] = i;
        double stars = MEAN + liking.get(i, column[e]) + NOISE * draws.gaussian();
        value[e] = Math.max(0.5, Math.min(5, Math.rint(2 * stars) / 2));
      }
    }
    return Entries.of(rows, columns, row, column, value);
  }

  private static LowRankMatrix liking(int rows, int columns, Draws draws) {
    double[] strength = new double[TASTES];
    Arrays.setAll(strength, a -> 0.4 / Math.pow(a + 1, 0.7));
    Matrix rowTerms = Matrix.of(rows, 2, (i, a) -> a == 0 ? BIAS * draws.gaussian() : 1);
    Matrix columnTerms = Matrix.of(columns, 2, (j, a) -> a == 0 ? 1 : BIAS * draws.gaussian());
    return new LowRankMatrix(
        draws.gaussian(rows, TASTES).scaleColumns(strength).beside(rowTerms),
        draws.gaussian(columns, TASTES).beside(columnTerms));
  }

  private static int[] lengths(int rows, int longest, int count, Draws draws) {
    double[] activity = logNormal(rows, 1, draws);
    double scale = count / Arrays.stream(activity).sum();
    // Capping the busiest rows loses ratings, which a few corrections give to the others.
    for (int correction = 0; correction < 5; correction++) {
      scale *=
          (double) count / Arrays.stream(rounded(activity, scale, longest)).asLongStream().sum();
    }
    return rounded(activity, scale, longest);
  }

  private static int[] rounded(double[] activity, double scale, int longest) {
    return Arrays.stream(activity)
        .mapToInt(a -> (int) Math.max(1, Math.min(longest, Math.rint(scale * a))))
        .toArray();
  }

  private static double[] logNormal(int count, double spread, Draws draws) {
    return Vectors.map(draws.gaussian(1, count).data(), z -> StrictMath.exp(spread * z));
  }
}
