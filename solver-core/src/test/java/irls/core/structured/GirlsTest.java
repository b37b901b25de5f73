package irls.core.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import irls.core.operator.ComplexMeasurements;
import irls.core.operator.Embedding;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.planted.Corruption;
import irls.core.planted.Ensemble;
import irls.core.planted.Phantom;
import irls.core.planted.PlantedMatrix;
import irls.core.planted.SparseModel;
import irls.core.planted.Tones;
import irls.core.solve.Listener;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Result;
import irls.core.solve.StopReason;
import irls.core.solve.Validity;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GirlsTest {
  private static final SparseModel ROW_SPARSE = SparseModel.joint(40, 10, 2, 8, 10);
  private static final Girls BOTH = Girls.of(Penalty.rank(2), Penalty.rows(8));

  private static final Girls UNTOLD =
      Girls.of(Penalty.of(Structures.RANK), Penalty.of(Structures.ROWS));
  private static final Girls SPARSE = Girls.of(Penalty.of(Structures.ENTRIES));
  private static final Girls FLAT = Girls.of(Penalty.of(Structures.GRADIENT));

  private static double error(Girls solver, PlantedMatrix planted) {
    return planted.relativeError(LowRankMatrix.of(solver.solve(planted.measurements()).estimate()));
  }

  private static long successes(Girls solver, int measurements, Corruption corruption) {
    return IntStream.range(0, 10)
        .parallel()
        .filter(
            seed ->
                error(
                        solver,
                        PlantedMatrix.of(
                            ROW_SPARSE, Ensemble.GAUSSIAN, measurements, corruption, seed))
                    < 1e-6)
        .count();
  }

  @Test
  @Tag("long")
  void twoStructuresRecoverWhereEachAloneFails() {
    assertThat(successes(BOTH, 64, Corruption.NONE)).isGreaterThanOrEqualTo(9);
    assertThat(successes(Girls.of(Penalty.rank(2)), 64, Corruption.NONE)).isLessThan(2);
    assertThat(successes(Girls.of(Penalty.rows(8)), 64, Corruption.NONE)).isLessThan(2);
    assertThat(successes(BOTH.withResidual(Penalty.entries(5)), 96, new Corruption(0, 0.05)))
        .isGreaterThanOrEqualTo(9);
  }

  /** Kümmerle and Maly's IRLS, told both orders, needs 525 measurements for half of these. */
  @Test
  @Tag("release")
  void recoversKuemmerleAndMalysBenchmarkWithoutOrders() {
    SparseModel model = SparseModel.withGaussianSpectrum(256, 40, 5, 40, 40);
    assertThat(
            IntStream.range(0, 6)
                .parallel()
                .filter(
                    seed ->
                        error(
                                UNTOLD,
                                PlantedMatrix.of(
                                    model, Ensemble.RANK_ONE, 480, Corruption.NONE, seed))
                            < 1e-6)
                .count())
        .isGreaterThanOrEqualTo(5);
  }

  private static Recovery<Matrix> recover(Girls solver, Measurements problem) {
    return solver.recover(problem, Listener.none()).estimate();
  }

  private static Validity.Kind kind(Recovery<?> recovery) {
    return recovery.findings().validity().orElseThrow().kind();
  }

  private static long nonZero(double[] x) {
    return Arrays.stream(x).filter(value -> value != 0).count();
  }

  private static PlantedMatrix vector(
      int unknowns, int measurements, int nonZero, Corruption corruption, int seed) {
    return PlantedMatrix.of(
        SparseModel.entries(unknowns, 1, nonZero),
        Ensemble.GAUSSIAN,
        measurements,
        corruption,
        seed);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void ordersAndNoiseAreFound(double noise) {
    PlantedMatrix planted =
        PlantedMatrix.of(ROW_SPARSE, Ensemble.RANK_ONE, 120, new Corruption(noise, 0), 3);
    Recovery<Matrix> found = recover(UNTOLD, planted.measurements());
    assertThat(found.findings().orders()).containsExactly(2, 8);
    assertThat(nonZero(found.estimate().rowNorms())).isEqualTo(8);
    assertThat(planted.relativeError(LowRankMatrix.of(found.estimate()))).isLessThan(1e-8 + noise);
    assertThat(kind(found)).isEqualTo(noise == 0 ? Validity.Kind.EXACT : Validity.Kind.APPROXIMATE);
    assertThat(found.findings().validity().orElseThrow().noise())
        .isCloseTo(noise, within(1e-8 + noise / 2));
  }

  /** Among 200 frequencies, some tone always fits the noise a little. */
  @Test
  void noiseIsNotTakenForFurtherTones() {
    Measurements embedded = new Tones(200, 2, 60).draw(new Corruption(0.05, 0), 1).measurements();
    ComplexMeasurements problem = ((Embedding) embedded.operator()).problem(embedded.values());
    assertThat(
            Girls.of(Penalty.of(Structures.HANKEL))
                .recover(problem, Listener.none())
                .estimate()
                .findings()
                .orders())
        .containsExactly(2);
  }

  @Test
  void aGivenOrderHoldsAlthoughTheDataHaveAHigherOne() {
    PlantedMatrix planted =
        PlantedMatrix.of(ROW_SPARSE, Ensemble.GAUSSIAN, 120, Corruption.NONE, 1);
    Matrix found =
        Girls.of(Penalty.rank(1), Penalty.rows(5)).solve(planted.measurements()).estimate();
    assertThat(nonZero(found.rowNorms())).isBetween(1L, 5L);
    assertThat(Svd.of(found).values()[1]).isLessThan(1e-12);
  }

  /** Least squares on all 100 unknowns would amplify this noise by many orders of magnitude. */
  @Test
  void noiseIsNotFittedThroughABlur() {
    Matrix blur = Matrix.of(100, 100, (i, j) -> Math.exp(-(i - j) * (i - j) / 18.0));
    double[] truth = Vectors.spread(new double[] {1, -1, 2}, new int[] {20, 45, 80}, 100);
    double[] y = Vectors.plus(blur.times(truth), 0.01, Draws.of(1, 0).gaussian(1, 100).data());
    double[] found = SPARSE.solve(Measurements.ofVector(blur, y)).estimate().data();
    assertThat(found).containsExactly(truth, within(0.02));
    assertThat(nonZero(found)).isEqualTo(3);
  }

  /** At p = 2 nothing is sparse, and all measurements determine x. */
  @Test
  void aSmoothPenaltyKeepsEveryPiece() {
    PlantedMatrix planted = vector(10, 60, 10, Corruption.NONE, 1);
    assertThat(error(Girls.of(Penalty.of(Structures.ENTRIES).withP(2)), planted)).isLessThan(1e-8);
  }

  @Test
  void tooFewMeasurementsAreAFailure() {
    Result<Matrix> result = SPARSE.solve(vector(300, 60, 50, Corruption.NONE, 1).measurements());
    assertThat(result.stopReason()).isEqualTo(StopReason.NOT_RECOVERED);
  }

  /** Returns radial lines of an image's transform, with 1% noise. */
  private static Measurements noisyLines(Matrix image, int count) {
    MeasurementOperator lines =
        new Phantom(image.rows(), count).draw(Corruption.NONE, 0).measurements().operator();
    double[] y = lines.apply(image);
    double[] noise = Draws.of(2, 0).gaussian(1, y.length).data();
    Vectors.add(y, 0.01 * Vectors.norm(y) / Vectors.norm(noise), noise);
    return new Measurements(lines, y);
  }

  @Test
  void anImageWithoutFlatPartsSkipsTheSlowPath() {
    Matrix image = Matrix.of(48, 48, (i, j) -> Math.sin(0.01 * i * j));
    // That path alone takes 228 iterations to lower eps to a hundredth.
    assertThat(FLAT.solve(noisyLines(image, 16)).iterations()).isLessThan(228);
  }

  @Test
  void theNoiseOfASmoothImageIsNotUnderstated() {
    Measurements seen =
        noisyLines(
            Matrix.of(64, 64, (i, j) -> Math.exp(-Math.pow(Math.hypot(i - 20, j - 25), 2) / 150)),
            24);
    assertThat(recover(FLAT, seen).findings().validity().orElseThrow().noise())
        .isBetween(0.01, 0.02);
    assertThat(kind(recover(FLAT, seen.select(IntStream.range(1, seen.values().length).toArray()))))
        .isEqualTo(Validity.Kind.UNDETERMINED);
  }

  /** The wave lies in a few large coefficients, and a flat image predicts the others as well. */
  @Test
  void measurementsThatAreNeverHeldOutMustBeFittedToo() {
    Matrix image =
        Matrix.of(48, 48, (i, j) -> Math.sin(i / 7.0) * Math.cos(j / 5.0) + (i + j > 48 ? 1 : 0));
    Measurements seen = noisyLines(image, 16);
    assertThat(FLAT.solve(seen).estimate().minus(image).norm())
        .isLessThan(seen.operator().adjoint(seen.values()).minus(image).norm() / 2);
  }

  @Test
  void anExactFitThatIsNotTheOnlyOneIsNotCalledExact() {
    Matrix rows = Draws.of(1, 0).gaussian(20, 100);
    Matrix repeated = Draws.of(2, 0).gaussian(60, 20).times(rows);
    double[] y = repeated.times(Draws.of(3, 0).gaussian(1, 100).data());
    assertThat(kind(recover(SPARSE, Measurements.ofVector(repeated, y))))
        .isEqualTo(Validity.Kind.UNDETERMINED);

    // Without frequency zero, nothing says how bright the image is.
    Measurements lines = new Phantom(24, 24).draw(Corruption.NONE, 0).measurements();

    assertThat(kind(recover(FLAT, lines))).isEqualTo(Validity.Kind.EXACT);
    assertThat(
            kind(recover(FLAT, lines.select(IntStream.range(1, lines.values().length).toArray()))))
        .isEqualTo(Validity.Kind.UNDETERMINED);
  }

  @Test
  void oneWildMeasurementDoesNotBlurTheAnswer() {
    PlantedMatrix planted = vector(200, 80, 8, Corruption.NONE, 1);
    planted.measurements().values()[3] = 1e9;
    assertThat(error(SPARSE.withResidual(Penalty.of(Structures.ENTRIES)), planted))
        .isLessThan(1e-8);
  }

  /** The simplex method gives the l1 minimiser of x = u - v, with u and v not negative. */
  @Test
  void atPOneItSucceedsWhereLinearProgrammingDoes() {
    int agreed = 0;
    int solved = 0;
    for (int seed = 0; seed < 12; seed++) {
      PlantedMatrix planted = vector(40, 20, 8, Corruption.NONE, seed);
      Matrix a = planted.measurements().operator().toMatrix();
      double[] lengths = a.transpose().rowNorms();
      List<LinearConstraint> fits =
          IntStream.range(0, 20)
              .mapToObj(
                  l ->
                      new LinearConstraint(
                          a.beside(a.times(-1)).row(l),
                          Relationship.EQ,
                          planted.measurements().values()[l]))
              .toList();
      double least =
          new SimplexSolver()
              .optimize(
                  new LinearObjectiveFunction(Vectors.join(lengths, lengths), 0),
                  new LinearConstraintSet(fits),
                  new NonNegativeConstraint(true))
              .getValue();
      boolean byProgram =
          least
              > Vectors.dot(lengths, Vectors.map(planted.truth().toDense().data(), Math::abs))
                  - 1e-7;
      solved += byProgram ? 1 : 0;
      agreed += byProgram == (error(Girls.of(Penalty.entries(8).withP(1)), planted) < 1e-4) ? 1 : 0;
    }
    assertThat(solved).isBetween(3, 9);
    assertThat(agreed).isGreaterThanOrEqualTo(11);
  }

  @Test
  void columnsTheOneSidedWeightAndOwnExponentsWork() {
    PlantedMatrix planted =
        PlantedMatrix.of(
            SparseModel.joint(10, 30, 2, 10, 6), Ensemble.BERNOULLI, 90, Corruption.NONE, 1);

    assertThat(
            error(
                Girls.of(
                    Penalty.oneSidedRank(2).withP(0.2),
                    Penalty.columns(6).withP(0.5).withWeight(2)),
                planted))
        .isLessThan(1e-6);
  }

  @Test
  void theResidualMayBeRowSparseColumnSparseOrOfLowRank() {
    PlantedMatrix planted =
        PlantedMatrix.of(ROW_SPARSE, Ensemble.GAUSSIAN, 144, Corruption.NONE, 1);
    Matrix noise = Draws.of(2, 0).gaussian(12, 12).times(3);
    Map<Penalty, Matrix> faults =
        Map.of(
            Penalty.rows(1), Matrix.of(12, 12, (i, j) -> i == 3 ? noise.get(i, j) : 0),
            Penalty.columns(1), Matrix.of(12, 12, (i, j) -> j == 3 ? noise.get(i, j) : 0),
            Penalty.rank(1), Matrix.of(12, 12, (i, j) -> noise.get(i, 0) * noise.get(j, 1) / 9));

    faults.forEach(
        (penalty, fault) -> {
          Measurements faulty =
              new Measurements(
                  planted.measurements().operator(),
                  Vectors.plus(planted.measurements().values(), 1, fault.data()));
          assertThat(
                  error(
                      BOTH.withResidual(penalty, 12),
                      new PlantedMatrix(planted.truth(), faulty, new int[0])))
              .isLessThan(1e-6);
        });
  }

  @Test
  void aUserCanWriteAPenalty() {
    Matrix differences = Matrix.of(59, 60, (i, j) -> j == i + 1 ? 1 : j == i ? -1 : 0);
    Structure jumps =
        x ->
            new Structure.Pieces() {
              @Override
              public double[] magnitudes() {
                return differences.times(x).rowNorms();
              }

              @Override
              public UnaryOperator<Matrix> weigh(DoubleUnaryOperator weight) {
                double[] weights = Vectors.map(magnitudes(), weight);
                return z -> differences.transposeTimes(differences.times(z).scaleRows(weights));
              }
            };
    Matrix steps = Matrix.of(60, 1, (i, j) -> List.of(1, -2, 4).get(i / 20));
    MeasurementOperator operator =
        Ensemble.GAUSSIAN.real(new Ensemble.Size(60, 1, 16, 0), Draws.of(1, 0));

    Matrix found =
        Girls.of(Penalty.of(jumps, 2))
            .solve(new Measurements(operator, operator.apply(steps)))
            .estimate();

    assertThat(found.minus(steps).norm()).isLessThan(1e-6);
  }
}
