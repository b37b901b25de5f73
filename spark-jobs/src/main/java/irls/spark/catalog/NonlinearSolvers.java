package irls.spark.catalog;

import static irls.spark.settings.Key.OMEGA;
import static irls.spark.settings.Key.P;
import static irls.spark.settings.Key.SMOOTHING;
import static irls.spark.settings.Key.SPARSITY;
import static irls.spark.settings.Key.START;
import static irls.spark.settings.Key.STARTS;

import irls.core.nonlinear.GreedyRecovery;
import irls.core.nonlinear.NonlinearMeasurements;
import irls.core.nonlinear.NonlinearProblem;
import irls.core.nonlinear.NrIrls;
import irls.core.nonlinear.Residuals;
import irls.core.nonlinear.SmoothingRule;
import irls.core.solve.Solver;
import irls.spark.plugin.Estimate;
import irls.spark.plugin.Input;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Builds the solvers for nonlinear measurements from their settings. */
final class NonlinearSolvers {
  private static final List<Key> GREEDY_KEYS = List.of(SPARSITY, P, OMEGA, STARTS, SMOOTHING);
  static final List<Key> DENSE_KEYS = List.of(P, OMEGA, START, STARTS, SMOOTHING);

  private NonlinearSolvers() {}

  static NamedSolver<NonlinearMeasurements> greedy(String name) {
    Function<Settings, GreedyRecovery> factory =
        settings ->
            GreedyRecovery.ofSparsity(settings.integer(SPARSITY))
                .withInner(nrIrls(settings).withMaxIterations(50));
    return NamedSolver.of(name, Input.NONLINEAR, GREEDY_KEYS, factory, Estimate::ofVector)
        .revised(settings -> 2);
  }

  /** Returns NR-IRLS on all unknowns, started from a constant vector. */
  static Solver<NonlinearMeasurements, Estimate> dense(Settings settings, long seed) {
    NrIrls solver = settings.control(nrIrls(settings), seed);
    return (measurements, listener) -> {
      int unknowns = measurements.unknowns();
      double[] start = new double[unknowns];
      Arrays.fill(start, settings.number(START, measurements.magnitude() / Math.sqrt(unknowns)));
      Residuals residuals = measurements.on(IntStream.range(0, unknowns).toArray());
      return solver
          .solve(new NonlinearProblem(residuals, start), listener.after(Estimate::ofVector))
          .map(Estimate::ofVector);
    };
  }

  private static NrIrls nrIrls(Settings settings) {
    return NrIrls.ofP(settings.number(P, 1))
        .withSmoothing(settings.choice(SMOOTHING, SmoothingRule.QUANTILE))
        .withConvexification(settings.number(OMEGA, 0))
        .withStarts(settings.integer(STARTS, 1));
  }
}
