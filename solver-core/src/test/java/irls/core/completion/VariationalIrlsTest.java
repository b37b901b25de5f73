package irls.core.completion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.ThreadBlocks;
import irls.core.completion.variational.EarlierPosterior;
import irls.core.completion.variational.Sweeps;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.planted.Corruption;
import irls.core.planted.LowRankModel;
import irls.core.planted.PlantedMatrix;
import irls.core.planted.PlantedRatings;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Solver;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  private static Result<RatingModel> warm(
      Entries entries, int rank, int sweeps, EarlierPosterior earlier) {
    return VariationalIrls.ofRank(rank)
        .withMaxIterations(sweeps)
        .solveBlocks(
            entries.inBlocks(1),
            new Sweeps.PriorInformation(Optional.empty(), Optional.empty(), Optional.of(earlier)),
            Checkpoints.NONE,
            Listener.none())
        .map(VariationalIrls::collect);
  }

  private static Supplier<Blocks<List<Belief>>> beliefs(int count, IntFunction<Belief> each) {
    return () -> ThreadBlocks.of(List.of(IntStream.range(0, count).mapToObj(each).toList()));
  }

  private static Belief wavy(int t) {
    return new Belief(
        new double[] {0.5 * Math.cos(t), 0.5 * Math.cos(3.0 * t + 1)},
        0.5 * Math.cos(5.0 * t + 2),
        new double[] {0.1, 0.1},
        0.1);
  }

  /** The expected numbers come from a dense NumPy statement of the method, given the same start. */
  @Test
  @Tag("portable")
  void threeSweepsMatchNumPy() {
    Entries given =
        seen(
            Matrix.of(
                7,
                6,
                (i, j) ->
                    (i * i + 2 * j) % 5 == 0 || i + j == 6 ? NA : Math.sin(1.0 + i * j) + 0.1 * i));
    Moments raw = Moments.of(given.values());
    Entries standardised =
        given.withValues(Vectors.map(given.values(), y -> (y - raw.mean()) / raw.deviation()));

    RatingModel model =
        warm(
                standardised,
                2,
                3,
                new EarlierPosterior(
                    new Predictor(0, 0.6, -9, 9),
                    2,
                    beliefs(7, i -> wavy(i + 10)),
                    beliefs(6, VariationalIrlsTest::wavy)))
            .estimate();

    assertThat(model.predictor().noiseVariance()).isCloseTo(0.9845091, within(1e-5));
    assertThat(Matrix.of(7, 6, model::get).row(3))
        .containsExactly(
            new double[] {0.4147563, 0.0348416, -0.0984743, 0.0105965, -0.0319771, -0.0789106},
            within(1e-5));
    assertThat(IntStream.range(0, 6).mapToDouble(j -> model.column(j).noiseWeight()).toArray())
        .containsExactly(
            new double[] {1.0465076, 0.977238, 0.9794105, 1.051111, 0.9609201, 0.9848128},
            within(1e-5));
    assertThat(model.row(3).biasVariance()).isCloseTo(0.0735255, within(1e-5));
  }

  @Test
  void idleFactorsBecomeZerosAndAWarmStartRegainsThoseThatAreNeeded() {
    Draws draws = Draws.of(7, 0);
    Matrix first = draws.gaussian(200, 1).times(draws.gaussian(1, 120));
    Matrix later = first.plus(draws.gaussian(200, 3).times(draws.gaussian(3, 120)));
    Function<Matrix, Entries> sample =
        truth ->
            seen(
                Matrix.of(
                    200,
                    120,
                    (i, j) ->
                        draws.uniform().nextInt(3) == 0
                            ? truth.get(i, j) + 0.7 * draws.gaussian()
                            : NA));

    RatingModel old = VariationalIrls.ofRank(10).solve(sample.apply(first)).estimate();
    RatingModel next =
        warm(
                sample.apply(later),
                10,
                100,
                new EarlierPosterior(
                    old.predictor(),
                    old.effectiveRank(),
                    beliefs(200, old::row),
                    beliefs(120, old::column)))
            .estimate();

    assertThat(old.effectiveRank()).isBetween(1, 2);
    assertThat(old.row(0).factors()).hasSize(10).endsWith(new double[8]);
    assertThat(next.effectiveRank()).isBetween(4, 5);
  }

  @Test
  void weakFactorsOfExactDataAreNotDroppedWhileTheNoiseFalls() {
    Draws draws = Draws.of(8, 0);
    Matrix truth =
        draws
            .gaussian(150, 4)
            .scaleColumns(new double[] {1, 0.1, 0.01, 0.001})
            .times(draws.gaussian(4, 100));

    RatingModel model =
        VariationalIrls.ofRank(8)
            .solve(
                seen(
                    Matrix.of(
                        150, 100, (i, j) -> draws.uniform().nextBoolean() ? truth.get(i, j) : NA)))
            .estimate()
            .unclipped();

    assertThat(Matrix.of(150, 100, model::get).minus(truth).norm() / truth.norm()).isLessThan(1e-4);
  }

  @Test
  void eachMemberOfTheShorterSideFindsItsOwnNoise() {
    Draws draws = Draws.of(9, 0);
    Matrix values =
        draws
            .gaussian(600, 1)
            .times(draws.gaussian(1, 20))
            .plus(Matrix.of(600, 20, (i, j) -> (j < 10 ? 0.5 : 1) * draws.gaussian()));

    RatingModel tall = VariationalIrls.ofRank(1).solve(seen(values)).estimate();
    RatingModel wide = VariationalIrls.ofRank(1).solve(seen(values.transpose())).estimate();

    for (int j : new int[] {0, 19}) {
      assertThat(tall.standardDeviation(0, j)).isCloseTo(j < 10 ? 0.5 : 1, withinPercentage(20));
      assertThat(wide.standardDeviation(j, 0)).isCloseTo(j < 10 ? 0.5 : 1, withinPercentage(20));
    }
  }

  /**
   * With a column that is certain, a new row's bias is a weighted mean of its values and its
   * prior's mean.
   */
  @Test
  void aNewRowIsABayesianRegression() {
    Belief column = new Belief(new double[] {0}, 1, new double[] {0}, 0, 2);
    Prior prior = new Prior(new double[] {0, 3}, new double[2], Matrix.diagonal(1, 0.25));

    Belief row =
        new FoldIn(List.of(column), new double[] {12}, new double[0])
            .posterior(new Predictor(10, 0.5, 0, 99), prior);

    assertThat(row.bias()).isCloseTo(2, within(1e-12));
    assertThat(row.biasVariance()).isCloseTo(0.125, within(1e-12));
  }

  @Test
  @Tag("portable")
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
        new Entries[] {
          tiny,
          diagonal,
          problem(40, 30, 1),
          PlantedRatings.of(150, 100, 3000, 1),
          withALongColumn()
        }) {
      VariationalIrls solver = VariationalIrls.ofRank(32);

      RatingModel cut =
          VariationalIrls.collect(
              solver
                  .solveBlocks(
                      entries.inBlocks(blocks),
                      Sweeps.PriorInformation.NONE,
                      Checkpoints.NONE,
                      Listener.none())
                  .estimate());

      assertThat(values(cut))
          .containsExactly(values(solver.solve(entries).estimate()), within(1e-4));
    }
  }

  @Test
  void aRowWithoutEntriesGetsThePriorAndMoreVariance() {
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

  private static Entries withALongColumn() {
    Draws draws = Draws.of(3, 0);
    Matrix truth = draws.gaussian(400, 2).times(draws.gaussian(2, 30));
    return seen(
        Matrix.of(
            400,
            30,
            (i, j) ->
                j == 4 || draws.uniform().nextInt(10) == 0
                    ? 0.5 * truth.get(i, j) + draws.gaussian()
                    : NA));
  }

  @ParameterizedTest
  @CsvSource({"300, 1, 3", "2000, 1, 3", "300, 2, 2.5"})
  void factorsSurviveOnFewEntries(int size, int rank, double oversampling) {
    LowRankModel model = LowRankModel.of(size, 2 * size / 3, rank).withCondition(1);
    PlantedMatrix planted =
        PlantedMatrix.uniform(model, model.measurements(oversampling), new Corruption(0.3, 0), 1);

    assertThat(
            planted.relativeError(
                VariationalIrls.ofRank(32).solve(planted.entries()).estimate().toMatrix()))
        .isLessThan(0.4);
  }

  @Test
  void aWarmFitOfFewEntriesIsAsGoodAsAColdOne() {
    LowRankModel model = LowRankModel.of(600, 400, 3).withCondition(1);
    PlantedMatrix planted =
        PlantedMatrix.uniform(model, model.measurements(2), new Corruption(0.3, 0), 1);
    Belief blank = new Belief(new double[1], 0, new double[] {0.1}, 0.1);
    double variance = Math.pow(Vectors.rootMeanSquare(planted.entries().values()), 2);
    EarlierPosterior useless =
        new EarlierPosterior(
            new Predictor(0, variance, -99, 99),
            1,
            beliefs(600, i -> blank),
            beliefs(400, j -> blank));

    assertThat(
            planted.relativeError(warm(planted.entries(), 32, 300, useless).estimate().toMatrix()))
        .isLessThan(0.45);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e6, 1e20})
  void wildValuesWithWeightsToMatchDoNoHarm(double wildness) {
    LowRankModel model = LowRankModel.of(150, 100, 3).withCondition(2);
    PlantedMatrix planted =
        PlantedMatrix.uniform(model, model.measurements(8), new Corruption(0.1, 0), 1);
    double[] values = planted.entries().values().clone();
    double[] weights = Vectors.map(values, any -> 1);
    double size = wildness * Vectors.rootMeanSquare(values);
    Draws draws = Draws.of(2, 0);
    for (int e = 0; e < values.length; e += 20) {
      values[e] += size * draws.gaussian();
      weights[e] = Math.pow(0.1 / wildness, 2);
    }
    Entries wild = planted.entries().withValues(values).withWeights(weights);

    assertThat(planted.relativeError(VariationalIrls.ofRank(10).solve(wild).estimate().toMatrix()))
        .isLessThan(0.06);
  }
}
