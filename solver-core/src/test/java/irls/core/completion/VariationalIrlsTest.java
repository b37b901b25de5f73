package irls.core.completion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.Moments;
import irls.core.completion.variational.EarlierPosterior;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.planted.PlantedRatings;
import irls.core.solve.Listener;
import irls.core.solve.Solver;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VariationalIrlsTest extends CompletionContract<RatingModel> {
  private static final double NA = Double.NaN;

  @Override
  protected Solver<Entries, RatingModel> solver(int maxIterations) {
    return VariationalIrls.ofRank(4).withMaxIterations(maxIterations);
  }

  @Override
  protected double[] values(RatingModel model) {
    return Matrix.of(model.rows(), model.columns(), model::get).data();
  }

  /** The expected numbers come from a NumPy statement of the method, given the same start. */
  @Test
  void threeSweepsMatchNumPy() {
    Entries given =
        seen(
            Matrix.of(
                7,
                6,
                (i, j) ->
                    (i * i + 2 * j) % 5 == 0 || i + j == 6 ? NA : Math.sin(1.0 + i * j) + 0.1 * i));
    Moments raw = Moments.of(given.values());
    BlockMatrix matrix =
        given
            .withValues(Vectors.map(given.values(), y -> (y - raw.mean()) / raw.deviation()))
            .inBlocks(2);
    Prior prior =
        new Prior(
            new double[3],
            new double[3],
            Matrix.identity(3).scaleColumns(new double[] {0.1, 0.1, 0.2}));
    Layout columns = matrix.columns();
    Blocks<List<Belief>> start =
        matrix
            .blocks()
            .map(
                block ->
                    IntStream.range(columns.start(block.index()), columns.end(block.index()))
                        .mapToObj(
                            j ->
                                new Belief(
                                    new double[] {0.5 * Math.cos(j), 0.5 * Math.cos(3.0 * j + 1)},
                                    0.5 * Math.cos(5.0 * j + 2),
                                    new double[2],
                                    0))
                        .toList());
    EarlierPosterior earlier =
        new EarlierPosterior(new Predictor(0, 0.6, -9, 9), prior, prior, () -> start);

    RatingModel model =
        VariationalIrls.collect(
            VariationalIrls.ofRank(2)
                .withTolerance(0)
                .withMaxIterations(3)
                .solveBlocks(matrix, Optional.of(earlier), Checkpoints.NONE, Listener.none())
                .estimate());

    assertThat(model.predictor().noiseVariance()).isCloseTo(0.97104507900, within(1e-10));
    assertThat(numbers(model.row(3)))
        .containsExactly(
            new double[] {
              0.04400310823,
              0.06755258697,
              0.05763763446,
              0.09526769848,
              0.08906656111,
              0.07204369282
            },
            within(1e-10));
    assertThat(numbers(model.column(5)))
        .containsExactly(
            new double[] {
              -0.01566146263,
              0.00053472436,
              -0.07111666760,
              0.08601371445,
              0.08603682142,
              0.07950576526
            },
            within(1e-10));
  }

  @Test
  void findsPlantedFactorsAndKnowsItsNoise() {
    Draws draws = Draws.of(5, 0);
    Matrix truth = draws.gaussian(300, 3).times(draws.gaussian(3, 200));
    Matrix noisy = truth.plus(0.5, draws.gaussian(300, 200));

    RatingModel model =
        VariationalIrls.ofRank(12)
            .solve(
                seen(
                    Matrix.of(
                        300,
                        200,
                        (i, j) -> draws.uniform().nextInt(4) == 0 ? noisy.get(i, j) : NA)))
            .estimate();

    Matrix fresh = truth.plus(0.5, draws.gaussian(300, 200));
    Matrix inside =
        Matrix.of(
            300,
            200,
            (i, j) ->
                Math.abs(fresh.get(i, j) - model.get(i, j)) < 1.645 * model.standardDeviation(i, j)
                    ? 1
                    : 0);
    // Three factors from 50 to 75 entries each leave an error near 0.5 sqrt(3 / 50 + 3 / 75).
    assertThat(Matrix.of(300, 200, model::get).minus(truth).norm() / Math.sqrt(60_000))
        .isLessThan(0.19);
    assertThat(model.predictor().noiseVariance()).isCloseTo(0.25, within(0.02));
    assertThat(Vectors.dot(inside.data(), inside.data()) / 60_000).isCloseTo(0.9, within(0.015));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7})
  void doesNotDependOnTheBlocks(int blocks) {
    Entries tiny = seen(Matrix.of(new double[][] {{5, 3, NA}, {4, NA, 1}, {NA, 2, 5}}));
    Entries diagonal = seen(Matrix.identity(10));
    for (Entries entries :
        new Entries[] {tiny, diagonal, problem(40, 30, 1), PlantedRatings.of(150, 100, 3000, 1)}) {
      VariationalIrls solver = VariationalIrls.ofRank(32);

      RatingModel cut =
          VariationalIrls.collect(
              solver
                  .solveBlocks(
                      entries.inBlocks(blocks), Optional.empty(), Checkpoints.NONE, Listener.none())
                  .estimate());

      assertThat(values(cut))
          .containsExactly(values(solver.solve(entries).estimate()), within(1e-6));
    }
  }

  @Test
  void aRowWithoutEntriesGetsThePriorAndMoreDoubt() {
    Entries ratings = PlantedRatings.of(150, 100, 3000, 1);
    int[] all = IntStream.range(0, ratings.size()).toArray();
    Entries withEmptyRow =
        Entries.of(
            151,
            100,
            IntStream.of(all).map(ratings::row).toArray(),
            IntStream.of(all).map(ratings::column).toArray(),
            ratings.values());

    RatingModel model = VariationalIrls.ofRank(8).solve(withEmptyRow).estimate();

    assertThat(model.get(150, 0)).isBetween(2.0, 5.0);
    assertThat(model.standardDeviation(150, 0)).isGreaterThan(model.standardDeviation(0, 0));
  }

  private static double[] numbers(Belief belief) {
    return new double[] {
      belief.factors()[0],
      belief.factors()[1],
      belief.bias(),
      belief.factorVariances()[0],
      belief.factorVariances()[1],
      belief.biasVariance()
    };
  }
}
