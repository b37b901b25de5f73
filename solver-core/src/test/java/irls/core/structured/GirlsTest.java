package irls.core.structured;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.planted.Corruption;
import irls.core.planted.Ensemble;
import irls.core.planted.PlantedMatrix;
import irls.core.planted.SparseModel;
import irls.core.solve.LowRankMatrix;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class GirlsTest {
  private static final SparseModel ROW_SPARSE = SparseModel.joint(40, 10, 2, 8, 10);
  private static final Girls BOTH = Girls.of(Penalty.rank(2), Penalty.rows(8));

  private static double error(Girls solver, PlantedMatrix planted) {
    return planted.relativeError(LowRankMatrix.of(solver.solve(planted.measurements()).estimate()));
  }

  private static long successes(Girls solver, int measurements, Corruption corruption) {
    return IntStream.range(0, 50)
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
    assertThat(successes(BOTH, 64, Corruption.NONE)).isGreaterThanOrEqualTo(45);
    assertThat(successes(Girls.of(Penalty.rank(2)), 64, Corruption.NONE)).isLessThan(10);
    assertThat(successes(Girls.of(Penalty.rows(8)), 64, Corruption.NONE)).isLessThan(10);
    assertThat(successes(BOTH.withResidual(Penalty.entries(5)), 96, new Corruption(0, 0.05)))
        .isGreaterThanOrEqualTo(45);
  }

  @Test
  @Tag("long")
  void recoversALargeMatrix() {
    PlantedMatrix planted =
        PlantedMatrix.of(
            SparseModel.joint(256, 40, 5, 40, 40), Ensemble.GAUSSIAN, 1125, Corruption.NONE, 1);

    assertThat(error(Girls.of(Penalty.rank(5), Penalty.rows(40)), planted)).isLessThan(1e-8);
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
