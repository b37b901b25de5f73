package irls.core.solve;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every solver promises. */
public abstract class SolverContract<P, T> {

  protected abstract Solver<P, T> solver(int maxIterations);

  /** Returns an easy problem for an unknown of this shape, with its data multiplied by scale. */
  protected abstract P problem(int rows, int columns, double scale);

  /** Returns a copy of the numbers in a problem. */
  protected abstract double[] data(P problem);

  protected abstract double[] values(T estimate);

  /** Returns what the estimate is multiplied by if the data are. */
  protected double scaleOfEstimate(double scaleOfData) {
    return scaleOfData;
  }

  /** Returns the part of an estimate that a listener is shown. */
  protected double[] shownValues(T estimate) {
    return values(estimate);
  }

  private double[] solve(P problem) {
    return values(solver(200).solve(problem).estimate());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e-6})
  void isScaleFree(double scale) {
    double[] plain = solve(problem(16, 12, 1));
    double[] scaled = solve(problem(16, 12, scale));

    assertThat(Vectors.norm(plain)).isPositive();
    assertThat(Vectors.norm(Vectors.plus(plain, -1 / scaleOfEstimate(scale), scaled)))
        .isLessThan(1e-6 * Vectors.norm(plain));
  }

  @Test
  void isDeterministicAndLeavesItsInputAlone() {
    P problem = problem(16, 12, 1);
    double[] before = data(problem);

    assertThat(solve(problem)).containsExactly(solve(problem));
    assertThat(data(problem)).containsExactly(before);
  }

  @Test
  protected void findsZeroInZeros() {
    assertThat(Vectors.norm(solve(problem(16, 12, 0)))).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,9", "9,1", "2,2", "3,30", "30,3"})
  void answersOrExplainsOnDegenerateShapes(int rows, int columns) {
    P problem = problem(rows, columns, 1);
    try {
      assertThat(Vectors.norm(solve(problem))).isFinite();
    } catch (BadInputException refusal) {
      assertThat(Math.min(rows, columns)).as(refusal.getMessage()).isLessThan(3);
      assertThat(refusal).hasMessageMatching(".*(rank|rows|sparsity).*");
    }
  }

  @Test
  void stopsAtItsLimit() {
    Result<T> result = solver(1).solve(problem(16, 12, 1));

    assertThat(result.stopReason()).isEqualTo(StopReason.ITERATION_LIMIT);
    assertThat(result.iterations()).isEqualTo(1);
  }

  @Test
  void showsItsListenerEachIteration() {
    List<Iteration> seen = new ArrayList<>();
    Result<T> result = solver(3).solve(problem(16, 12, 1), Listener.watching(seen::add));
    assertThat(result.trace()).isEqualTo(seen).extracting(Iteration::number).startsWith(1, 2);
  }

  @Test
  void obeysItsListener() {
    List<double[]> estimates = new ArrayList<>();
    Result<T> result =
        solver(200)
            .solve(
                problem(16, 12, 1),
                (iteration, estimate) -> !estimates.add(values(estimate.get())));
    assertThat(result.stopReason()).isEqualTo(StopReason.STOPPED_BY_LISTENER);
    assertThat(estimates).containsExactly(shownValues(result.estimate()));
  }
}
