package irls.core.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Solver;
import irls.core.solve.SolverContract;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NrIrlsTest extends SolverContract<NonlinearProblem, double[]> {
  /** y = 10 exp(-t / 2) at 40 times, of which every fifth is far off; no Jacobian is given. */
  private static final Residuals DECAY =
      x ->
          IntStream.range(0, 40)
              .mapToDouble(
                  i ->
                      x[0] * Math.exp(-x[1] * i / 8)
                          - 10 * Math.exp(-i / 16.0)
                          - (i % 5 == 2 ? 30 : 0))
              .toArray();

  @Override
  protected Solver<NonlinearProblem, double[]> solver(int maxIterations) {
    return NrIrls.ofP(1.3).withMaxIterations(maxIterations);
  }

  @Override
  protected NonlinearProblem problem(int rows, int columns, double scale) {
    Matrix a = Draws.of(1, 0).gaussian(rows * columns, 3);
    double[] y = Vectors.times(scale, Draws.of(2, 0).gaussian(a.rows(), 1).data());
    return NonlinearProblem.of(Residuals.of(x -> Vectors.plus(a.times(x), -1, y), x -> a), 0, 0, 0);
  }

  @Override
  protected double[] data(NonlinearProblem problem) {
    return Vectors.join(problem.start(), problem.residuals().at(problem.start()));
  }

  @Override
  protected double[] values(double[] estimate) {
    return estimate;
  }

  @ParameterizedTest
  @EnumSource
  void ignoresGrossErrorsAtPOne(SmoothingRule rule) {
    NrIrls solver = NrIrls.ofP(1).withSmoothing(rule);
    assertThat(solver.solve(NonlinearProblem.of(DECAY, 1, 1)).estimate())
        .containsExactly(new double[] {10, 0.5}, within(1e-7));
    assertThat(solver.withConvexification(10).solve(NonlinearProblem.of(DECAY, 1, 1)).estimate())
        .containsExactly(new double[] {10, 0.5}, within(1e-6));
  }

  @Property(tries = 40, seed = "1")
  void aConstantFitsTheMedianAndTheMean(@ForAll long seed, @ForAll @IntRange(max = 30) int half) {
    double[] y = Draws.of(seed, 0).gaussian(2 * half + 1, 1).data();
    NonlinearProblem problem = NonlinearProblem.of(x -> Vectors.map(y, value -> x[0] - value), 3);
    assertThat(NrIrls.ofP(1).solve(problem).estimate()[0])
        .isCloseTo(Arrays.stream(y).sorted().toArray()[half], within(1e-8));
    assertThat(NrIrls.ofP(2).solve(problem).estimate()[0])
        .isCloseTo(Arrays.stream(y).average().orElseThrow(), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.2, 1.5, 1.9})
  void endsWhereTheGradientOfTheLossVanishes(double p) {
    NonlinearProblem problem = problem(10, 5, 1);
    double[] x = NrIrls.ofP(p).solve(problem).estimate();
    double[] pulls =
        Vectors.map(problem.residuals().at(x), r -> Math.copySign(Math.pow(Math.abs(r), p - 1), r));
    assertThat(Vectors.norm(problem.residuals().jacobian(x).transposeTimes(pulls)))
        .isLessThan(1e-3);
  }

  @Test
  void moreStartsEscapeALocalMinimum() {
    Residuals wave =
        x ->
            IntStream.range(0, 30)
                .mapToDouble(i -> Math.sin(x[0] * i / 5) - Math.sin(2.0 * i / 5))
                .toArray();
    NonlinearProblem problem = NonlinearProblem.of(wave, 4.5);
    assertThat(Math.abs(NrIrls.ofP(1).solve(problem).estimate()[0] - 2)).isGreaterThan(1);
    assertThat(Vectors.norm(wave.at(NrIrls.ofP(1).withStarts(30).solve(problem).estimate())))
        .isLessThan(1e-8);
  }

  @Test
  void stepsAroundWhereTheModelIsUndefined() {
    Residuals root = x -> new double[] {Math.sqrt(x[0]) - 0.01, Math.log(x[0]) - Math.log(1e-4)};
    assertThat(NrIrls.ofP(2).solve(NonlinearProblem.of(root, 50)).estimate()[0])
        .isCloseTo(1e-4, within(1e-12));
    assertThatThrownBy(() -> NrIrls.ofP(1).solve(NonlinearProblem.of(root, -1)))
        .hasMessage("the model is not finite at the start");
  }

  @Test
  void theCheckerFindsAWrongDerivative() {
    Residuals wrong =
        Residuals.of(
            x -> new double[] {x[0] * x[1], x[1] * x[1]},
            x -> Matrix.of(new double[][] {{x[1], x[0]}, {0, x[1]}}));
    Derivatives.Check check = Derivatives.check(wrong, new double[] {2, 3});
    assertThat(check.passed()).isFalse();
    assertThat(new double[] {check.residual(), check.parameter(), check.given(), check.expected()})
        .containsExactly(new double[] {1, 1, 3, 6}, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5, 2})
  void standardErrorsMatchTheSpreadOverRepeats(double p) {
    double[] errors = new double[300];
    double[] claimed = new double[errors.length];
    for (int n = 0; n < errors.length; n++) {
      double[] noise = Draws.of(n, 0).gaussian(80, 1).data();
      Residuals line =
          x -> IntStream.range(0, 80).mapToDouble(i -> x[0] + (x[1] - 1) * i - noise[i]).toArray();
      double[] x = NrIrls.ofP(p).solve(NonlinearProblem.of(line, 1, 2)).estimate();
      errors[n] = x[1] - 1;
      claimed[n] = FitQuality.of(line, x, p).standardErrors().orElseThrow()[1];
    }
    assertThat(Vectors.norm(claimed) / Vectors.norm(errors)).isBetween(0.85, 1.2);
  }
}
