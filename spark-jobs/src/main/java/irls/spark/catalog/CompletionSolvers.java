package irls.spark.catalog;

import irls.core.completion.Entries;
import irls.core.completion.HmIrls;
import irls.core.completion.RatingModel;
import irls.core.completion.VariationalIrls;
import irls.core.lowrank.ExactIrls;
import irls.core.lowrank.Weighting;
import irls.core.operator.EntrySampling;
import irls.core.operator.Measurements;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import java.util.function.Function;

/** The completion methods from their settings. They run on one thread, as a trial has one core. */
final class CompletionSolvers {
  private CompletionSolvers() {}

  static ExactIrls exact(Settings settings, Weighting weighting) {
    ExactIrls solver = ExactIrls.ofRank(settings.integer(Key.RANK), weighting);
    return settings.optional(Key.P).map(solver::withP).orElse(solver);
  }

  /** The scalable form on real entries, and the exact one on any other measurements. */
  static Solver<Object, Estimate> hmIrls(Settings settings, long seed) {
    HmIrls plain =
        HmIrls.ofRank(settings.integer(Key.RANK))
            .withThreads(1)
            .withRobust(settings.flag(Key.ROBUST));
    HmIrls scalable =
        Method.controlled(settings.optional(Key.P).map(plain::withP).orElse(plain), settings, seed);
    ExactIrls exact = Method.controlled(exact(settings, Weighting.HARMONIC), settings, seed);
    return (problem, listener) -> {
      if (((Measurements) problem).operator() instanceof EntrySampling) {
        return scalable
            .solve(entries(problem), listener.after(Estimate::ofFactors))
            .map(Estimate::ofFactors);
      }
      Require.that(
          !settings.flag(Key.ROBUST),
          "robust hm-irls needs entries of a real matrix; girls-penalised takes any measurements");
      return exact
          .solve((Measurements) problem, listener.after(Estimate::ofProduct))
          .map(Estimate::ofProduct);
    };
  }

  static Solver<Object, Estimate> variational(Settings settings, long seed) {
    VariationalIrls solver =
        Method.controlled(
            VariationalIrls.ofRank(settings.integer(Key.RANK)).withThreads(1), settings, seed);
    Function<RatingModel, Estimate> convert = model -> Estimate.ofFactors(model.toMatrix());
    return (problem, listener) ->
        solver.solve(entries(problem), listener.after(convert)).map(convert);
  }

  private static Entries entries(Object problem) {
    Measurements measurements = (Measurements) problem;
    return ((EntrySampling) measurements.operator()).entries(measurements.values());
  }
}
