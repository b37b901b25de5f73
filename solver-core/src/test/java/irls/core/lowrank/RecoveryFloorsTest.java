package irls.core.lowrank;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.operator.Measurements;
import irls.core.planted.Corruption;
import irls.core.planted.LowRankModel;
import irls.core.planted.PlantedMatrix;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Solver;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A weak rival makes every study worthless, so each must recover what its best form does. */
@Tag("long")
class RecoveryFloorsTest {
  private static final int TRIALS = 10;

  static Stream<Named<Descent<?>>> descents() {
    return Stream.of(
        Named.of("alt-min", AlternatingMinimization.ofRank(8)),
        Named.of("asd", AlternatingSteepestDescent.ofRank(8)),
        Named.of("svp", HardThresholding.singularValueProjection(8)),
        Named.of("cgiht", HardThresholding.conjugateGradient(8)),
        Named.of("riemannian-cg", RiemannianCg.ofRank(8)));
  }

  private static long recovered(
      Solver<Measurements, LowRankMatrix> solver, LowRankModel model, double oversampling) {
    return IntStream.range(0, TRIALS)
        .parallel()
        .mapToObj(seed -> PlantedMatrix.completion(model, oversampling, Corruption.NONE, seed))
        .filter(
            planted ->
                planted.relativeError(solver.solve(planted.measurements()).estimate()) < 1e-3)
        .count();
  }

  @ParameterizedTest
  @MethodSource("descents")
  void aDescentRecoversNineInTenAtOneAndAHalfTimesTheFreedom(Descent<?> solver) {
    assertThat(recovered(solver, LowRankModel.of(100, 100, 8), 1.5)).isGreaterThanOrEqualTo(9);
  }

  @Test
  void thePlainStartIsBelowThatFloor() {
    assertThat(
            recovered(
                AlternatingMinimization.ofRank(8).withPlainStart(true),
                LowRankModel.of(100, 100, 8),
                1.5))
        .isLessThan(5);
  }

  /** These need no start. */
  @Test
  void theConvexAndTheOneSidedSolversRecoverFromMoreEntries() {
    LowRankModel model = LowRankModel.of(30, 30, 3);

    assertThat(recovered(NuclearNorm.minimization(), model, 3.5)).isGreaterThanOrEqualTo(9);
    for (Weighting weighting : List.of(Weighting.COLUMN, Weighting.ROW, Weighting.ARITHMETIC)) {
      assertThat(recovered(ExactIrls.ofRank(3, weighting).withTolerance(1e-6), model, 2.5))
          .as("%s", weighting)
          .isGreaterThanOrEqualTo(9);
    }
  }
}
