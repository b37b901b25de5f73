package irls.core.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.Measurements;
import irls.core.planted.Corruption;
import irls.core.planted.Ensemble;
import irls.core.planted.PlantedMatrix;
import irls.core.planted.SparseModel;
import irls.core.solve.LinearContract;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Solver;
import irls.core.structured.Girls;
import irls.core.structured.Penalty;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("solvers")
class SparseSolversTest extends LinearContract {
  @Parameter IntFunction<Solver<Measurements, Matrix>> limited;

  static Stream<Named<IntFunction<Solver<Measurements, Matrix>>>> solvers() {
    return Stream.of(
        Named.of("irls", Girls.of(Penalty.entries(8))::withMaxIterations),
        Named.of("soft", IterativeThresholding.of(Regularizer.power(1))::withMaxIterations),
        Named.of("bridge", IterativeThresholding.of(Regularizer.power(0.5))::withMaxIterations),
        Named.of("hard", IterativeThresholding.of(Regularizer.power(0))::withMaxIterations),
        Named.of(
            "best terms", IterativeThresholding.of(Regularizer.bestTerms(8))::withMaxIterations),
        Named.of("pursuit", MatchingPursuit.ofSparsity(8)::withMaxIterations));
  }

  private static PlantedMatrix planted(int rows, int columns) {
    int entries = rows * columns;
    return PlantedMatrix.of(
        SparseModel.entries(rows, columns, Math.min(8, entries)),
        Ensemble.GAUSSIAN,
        1 + entries / 3,
        Corruption.NONE,
        1);
  }

  @Override
  protected Solver<Measurements, LowRankMatrix> solver(int maxIterations) {
    return (problem, listener) ->
        limited
            .apply(maxIterations)
            .solve(problem, listener.after(LowRankMatrix::of))
            .map(LowRankMatrix::of);
  }

  @Override
  protected Measurements problem(int rows, int columns, double scale) {
    Measurements exact = planted(rows, columns).measurements();
    return new Measurements(exact.operator(), Vectors.times(scale, exact.values()));
  }

  @Test
  void recoversASparseVector() {
    PlantedMatrix planted = planted(200, 1);

    assertThat(planted.relativeError(solver(200).solve(planted.measurements()).estimate()))
        .isLessThan(1e-6);
  }
}
