package irls.core.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import irls.core.linalg.Vectors;
import irls.core.planted.PlantedSignal;
import irls.core.planted.PlantedSignal.Design;
import irls.core.solve.Solver;
import irls.core.solve.SolverContract;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class GreedyRecoveryTest extends SolverContract<NonlinearMeasurements, double[]> {
  @Override
  protected Solver<NonlinearMeasurements, double[]> solver(int maxIterations) {
    return GreedyRecovery.ofSparsity(3).withMaxIterations(maxIterations);
  }

  @Override
  protected NonlinearMeasurements problem(int rows, int columns, double scale) {
    int unknowns = Math.max(rows, columns);
    PlantedSignal signal =
        PlantedSignal.phaseRetrieval(
            new Design(unknowns, Math.min(3, unknowns), 0.5, 1, rows + columns, 0, 0), 1);
    return new PhaseRetrieval(signal.operator(), Vectors.times(scale * scale, signal.values()));
  }

  @Override
  protected double[] data(NonlinearMeasurements problem) {
    return problem.on(new int[] {0}).at(new double[] {1});
  }

  /** The sign cannot be known. */
  @Override
  protected double[] values(double[] estimate) {
    return Vectors.map(estimate, Math::abs);
  }

  private static long recovered(Design design, double p, double success) {
    GreedyRecovery solver = GreedyRecovery.ofSparsity(design.sparsity()).withInner(NrIrls.ofP(p));
    return LongStream.range(0, 50)
        .parallel()
        .mapToObj(seed -> PlantedSignal.phaseRetrieval(design, seed))
        .filter(
            signal ->
                signal.relativeError(solver.solve(signal.measurements()).estimate()) < success)
        .count();
  }

  @Test
  @Tag("long")
  void retrievesSixDecayingEntriesOfEightyFromThirtyIntensities() {
    assertThat(recovered(new Design(80, 6, 0.4, 1, 30, 0, 0), 1, 0.01)).isGreaterThanOrEqualTo(45);
  }

  @Test
  @Tag("long")
  void withstandsImpulsesWhereLeastSquaresDoesNot() {
    Design impulsive = new Design(80, 1, 0.5, 1, 30, 0, 0.2);
    assertThat(recovered(impulsive, 1, 0.05))
        .isGreaterThanOrEqualTo(38)
        .isGreaterThan(15 + recovered(impulsive, 2, 0.05));
  }

  /** Twelve rounds try about 75 entries from two starts, each of which needs only a few slopes. */
  @Test
  void candidatesAreNotFittedInFullWhereResidualsStayLarge() {
    NonlinearMeasurements impulsive =
        PlantedSignal.phaseRetrieval(new Design(80, 4, 0.5, 1, 30, 0, 0.3), 1).measurements();
    AtomicInteger jacobians = new AtomicInteger();
    NonlinearMeasurements counted =
        new NonlinearMeasurements() {
          @Override
          public int unknowns() {
            return impulsive.unknowns();
          }

          @Override
          public double magnitude() {
            return impulsive.magnitude();
          }

          @Override
          public Residuals on(int[] support) {
            Residuals residuals = impulsive.on(support);
            return Residuals.of(
                residuals::at,
                x -> {
                  jacobians.incrementAndGet();
                  return residuals.jacobian(x);
                });
          }
        };
    GreedyRecovery.ofSparsity(4).withInner(NrIrls.ofP(2)).solve(counted);

    assertThat(jacobians.get()).isBetween(12 * 75 * 2, 12 * 75 * 2 * 12);
  }

  @Test
  void invertsThePerturbedLinearMap() {
    PlantedSignal signal =
        PlantedSignal.perturbedLinear(new Design(80, 4, 0.8, 0.015, 30, 0, 0), 5, 1);
    assertThat(
            Derivatives.check(signal.measurements().on(new int[] {3, 7}), new double[] {0.3, 0.1})
                .passed())
        .isTrue();
    assertThat(
            signal.relativeError(
                GreedyRecovery.ofSparsity(4).solve(signal.measurements()).estimate()))
        .isLessThan(1e-8);
  }
}
