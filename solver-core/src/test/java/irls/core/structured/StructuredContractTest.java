package irls.core.structured;

import irls.core.operator.Measurements;
import irls.core.solve.LinearContract;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Solver;
import irls.core.sparse.Regularizer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("solvers")
class StructuredContractTest extends LinearContract {
  @Parameter IntFunction<Solver<Measurements, LowRankMatrix>> limited;

  static Stream<Named<IntFunction<Solver<Measurements, LowRankMatrix>>>> solvers() {
    Girls girls = Girls.of(Penalty.rank(2), Penalty.rows(16));
    Arber arber = Arber.ofRank(2).withTolerance(1e-7);
    Arber bridge =
        arber
            .withPenalties(Regularizer.power(1.5), Regularizer.power(0.75))
            .withWeights(new Weights.ForNoise(0.1));
    return Stream.of(
        Named.of("girls", converted(girls::withMaxIterations, LowRankMatrix::of)),
        Named.of(
            "penalised",
            converted(
                girls.withResidual(Penalty.entries(3))::withMaxIterations, LowRankMatrix::of)),
        Named.of("atlas", converted(arber::withMaxIterations, Components::matrix)),
        Named.of("bridge", converted(bridge::withMaxIterations, Components::matrix)),
        Named.of("spf", SparsePowerFactorization.ofRank(2).withRowSparsity(14)::withMaxIterations));
  }

  private static <T> IntFunction<Solver<Measurements, LowRankMatrix>> converted(
      IntFunction<Solver<Measurements, T>> limited, Function<T, LowRankMatrix> convert) {
    return limit ->
        (problem, listener) ->
            limited.apply(limit).solve(problem, listener.after(convert)).map(convert);
  }

  @Override
  protected Solver<Measurements, LowRankMatrix> solver(int maxIterations) {
    return limited.apply(maxIterations);
  }
}
