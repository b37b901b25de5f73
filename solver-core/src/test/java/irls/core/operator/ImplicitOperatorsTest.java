package irls.core.operator;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.lowrank.AlternatingMinimization;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Solver;
import irls.core.sparse.IterativeThresholding;
import irls.core.sparse.MatchingPursuit;
import irls.core.sparse.Regularizer;
import irls.core.structured.Arber;
import irls.core.structured.Girls;
import irls.core.structured.Penalty;
import irls.core.structured.SparsePowerFactorization;
import irls.core.structured.Structures;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Solvers that need only products recover planted answers from an operator that has no matrix. */
class ImplicitOperatorsTest {
  /** A user's own operator, with the five methods that it needs. */
  private record Own(MeasurementOperator hidden) implements MeasurementOperator {
    @Override
    public int rows() {
      return hidden.rows();
    }

    @Override
    public int columns() {
      return hidden.columns();
    }

    @Override
    public int size() {
      return hidden.size();
    }

    @Override
    public double[] apply(Matrix x) {
      return hidden.apply(x);
    }

    @Override
    public Matrix adjoint(double[] z) {
      return hidden.adjoint(z);
    }

    @Override
    public Matrix toMatrix() {
      throw new AssertionError("the operator was made dense");
    }
  }

  static List<Named<Solver<Measurements, Matrix>>> sparseSolvers() {
    return List.of(
        Named.of("irls", Girls.of(Penalty.of(Structures.ENTRIES))),
        Named.of("omp", MatchingPursuit.ofSparsity(6)),
        Named.of("best-terms", IterativeThresholding.of(Regularizer.bestTerms(6))),
        Named.of("soft", IterativeThresholding.of(Regularizer.power(1))),
        Named.of("bridge", IterativeThresholding.of(Regularizer.power(0.5))),
        Named.of("hard", IterativeThresholding.of(Regularizer.power(0))));
  }

  /** With 300 measurements, the own operator's column norms are estimated. */
  @ParameterizedTest
  @MethodSource("sparseSolvers")
  void theUnitsOfTheColumnsDoNotMatter(Solver<Measurements, Matrix> solver) {
    Draws draws = Draws.of(1, 0);
    double[] units = IntStream.range(0, 400).mapToDouble(j -> Math.pow(10, j % 5 - 2)).toArray();
    MeasurementOperator dense =
        DenseOperator.ofRowMajor(draws.gaussian(300, 400).scaleColumns(units), 400, 1);
    Matrix truth = Matrix.of(400, 1, (j, only) -> j % 67 == 3 ? 1 / units[j] : 0);

    for (MeasurementOperator operator : List.of(dense, new Own(dense))) {
      Matrix found = solver.solve(new Measurements(operator, dense.apply(truth))).estimate();

      assertThat(found.minus(truth).norm() / truth.norm()).isLessThan(1e-6);
    }
  }

  static List<Named<Function<Measurements, LowRankMatrix>>> factoringSolvers() {
    return List.of(
        Named.of(
            "girls",
            problem ->
                LowRankMatrix.of(
                    Girls.of(Penalty.of(Structures.RANK), Penalty.of(Structures.COLUMNS))
                        .solve(problem)
                        .estimate())),
        Named.of("atlas", problem -> Arber.ofRank(1).solve(problem).estimate().matrix()),
        Named.of(
            "spf",
            problem ->
                SparsePowerFactorization.ofRank(1).withColumnSparsity(3).solve(problem).estimate()),
        Named.of(
            "alt-min", problem -> AlternatingMinimization.ofRank(1).solve(problem).estimate()));
  }

  @ParameterizedTest
  @MethodSource("factoringSolvers")
  void factorsAreFoundByProductsAlone(Function<Measurements, LowRankMatrix> solver) {
    Draws draws = Draws.of(2, 0);
    MeasurementOperator pairs =
        new RankOneOperator(draws.gaussian(150, 6), draws.gaussian(150, 12));
    LowRankMatrix truth =
        new LowRankMatrix(draws.gaussian(6, 1), Matrix.of(12, 1, (j, only) -> j % 4 == 0 ? 1 : 0));

    for (MeasurementOperator operator : List.of(pairs, new Own(pairs))) {
      LowRankMatrix found = solver.apply(new Measurements(operator, pairs.apply(truth)));

      assertThat(found.distanceTo(truth) / truth.norm()).isLessThan(1e-3);
    }
  }
}
