package irls.core.completion;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.planted.LowRankModel;
import irls.core.solve.LowRankMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A seeded study of robust completion. In each cell the error must be within 1.5 times that of the
 * least-squares fit to the entries that are not outliers.
 */
@Tag("long")
class RobustStudyTest {
  private static final int ROWS = 120;
  private static final int COLUMNS = 40;
  private static final int RANK = 2;

  enum Gaps {
    NONE,
    SCATTERED,
    STRETCHES
  }

  /**
   * The signal's entries are about 1, and an outlier is from 5 to 15: upwards in every other cell,
   * of either sign in the rest.
   */
  record Cell(double offset, double noise, double outliers, double condition, Gaps gaps) {
    double errorOverOracle(long seed) {
      Draws draws = Draws.of(seed, 0);
      Matrix signal =
          LowRankModel.of(ROWS, COLUMNS, RANK).withCondition(condition).draw(draws).toDense();
      double size = Vectors.rootMeanSquare(signal.data());
      Matrix truth = Matrix.of(ROWS, COLUMNS, (i, j) -> offset + signal.get(i, j) / size);
      int[] stretch = draws.uniform().ints(COLUMNS, 0, ROWS).toArray();
      Matrix clean =
          Matrix.of(
              ROWS,
              COLUMNS,
              (i, j) -> {
                boolean missing =
                    gaps == Gaps.SCATTERED
                        ? draws.uniform().nextDouble() < 0.3
                        : gaps == Gaps.STRETCHES
                            && Math.floorMod(i - stretch[j], ROWS) < 0.3 * ROWS;
                return missing ? Double.NaN : truth.get(i, j) + noise * draws.gaussian();
              });
      Matrix errors =
          Matrix.of(
              ROWS,
              COLUMNS,
              (i, j) ->
                  draws.uniform().nextDouble() < outliers
                      ? Math.copySign(
                          draws.uniform().nextDouble(5, 15), seed % 2 == 0 ? 1 : draws.gaussian())
                      : 0);
      HmIrls solver = HmIrls.ofRank(RANK + (offset == 0 ? 0 : 1));
      Matrix known =
          Matrix.of(ROWS, COLUMNS, (i, j) -> errors.get(i, j) == 0 ? clean.get(i, j) : Double.NaN);
      LowRankMatrix oracle =
          solver.withRefinement(0).solve(CompletionContract.seen(known)).estimate();
      LowRankMatrix found =
          solver.withRobust(true).solve(CompletionContract.seen(clean.plus(errors))).estimate();
      return found.toDense().minus(truth).norm() / oracle.toDense().minus(truth).norm();
    }
  }

  static List<Cell> cells() {
    List<Cell> cells = new ArrayList<>();
    for (double offset : new double[] {0, 50, 1e4}) {
      for (double noise : new double[] {1e-3, 0.1, 0.5}) {
        for (double outliers : new double[] {0.02, 0.1, 0.2}) {
          for (double condition : new double[] {1, 30}) {
            for (Gaps gaps : Gaps.values()) {
              cells.add(new Cell(offset, noise, outliers, condition, gaps));
            }
          }
        }
      }
    }
    return cells;
  }

  @Test
  void everyCellIsNearTheFitThatKnowsTheOutliers() {
    List<Cell> cells = cells();

    List<String> missed =
        IntStream.range(0, cells.size())
            .parallel()
            .mapToObj(
                c -> {
                  double ratio = cells.get(c).errorOverOracle(c);
                  return ratio < 1.5 ? "" : cells.get(c) + ": " + ratio;
                })
            .filter(miss -> !miss.isEmpty())
            .toList();

    assertThat(missed).isEmpty();
  }
}
