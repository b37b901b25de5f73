package irls.spark.catalog;

import irls.core.lowrank.Descent;
import irls.core.lowrank.ExactIrls;
import irls.core.lowrank.Weighting;
import irls.spark.settings.Key;
import java.util.List;
import java.util.function.IntFunction;

/** The low-rank solvers for any operator, from their settings. */
final class LowRankSolvers {
  private LowRankSolvers() {}

  static NamedSolver exact(String name, Weighting weighting) {
    return NamedSolver.of(
        name,
        Input.COMPLEX,
        List.of(Key.RANK, Key.P),
        settings -> {
          ExactIrls solver = ExactIrls.ofRank(settings.integer(Key.RANK), weighting);
          return settings.optional(Key.P).map(solver::withP).orElse(solver);
        },
        Estimate::ofProduct);
  }

  /** Revision 1 had the plain start alone. */
  static <S extends Descent<S>> NamedSolver descent(String name, IntFunction<S> ofRank) {
    return NamedSolver.of(
            name,
            Input.COMPLEX,
            List.of(Key.RANK, Key.PLAIN),
            settings ->
                ofRank.apply(settings.integer(Key.RANK)).withPlainStart(settings.flag(Key.PLAIN)),
            Estimate::ofFactors)
        .revised(settings -> 2);
  }
}
