package irls.spark.catalog;

import static irls.spark.catalog.Key.P;
import static irls.spark.catalog.Key.RANK;
import static irls.spark.catalog.Key.ROBUST;

import irls.core.completion.Entries;
import irls.core.completion.HmIrls;
import irls.core.completion.RatingModel;
import irls.core.completion.VariationalIrls;
import irls.core.lowrank.AlternatingMinimization;
import irls.core.lowrank.AlternatingSteepestDescent;
import irls.core.lowrank.ExactIrls;
import irls.core.lowrank.HardThresholding;
import irls.core.lowrank.NuclearNorm;
import irls.core.lowrank.RiemannianCg;
import irls.core.lowrank.Weighting;
import irls.core.operator.EntrySampling;
import irls.core.operator.Measurements;
import irls.core.solve.Configurable;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The registry of solvers. A line here gives a solver to studies and to the command line. */
public final class Methods {
  private static final List<Method> ALL =
      List.of(
          new Method("hm-irls", Input.LINEAR, keys(RANK, P, ROBUST), Methods::hmIrls),
          new Method("variational", Input.ENTRIES, keys(RANK), Methods::variational),
          linear("hm-irls-exact", s -> exact(s, Weighting.HARMONIC), RANK, P),
          linear("am-irls", s -> exact(s, Weighting.ARITHMETIC), RANK, P),
          linear("irls-col", s -> exact(s, Weighting.COLUMN), RANK, P),
          linear("irls-row", s -> exact(s, Weighting.ROW), RANK, P),
          linear("alt-min", s -> AlternatingMinimization.ofRank(s.integer(RANK)), RANK),
          linear("asd", s -> AlternatingSteepestDescent.ofRank(s.integer(RANK)), RANK),
          linear("svp", s -> HardThresholding.singularValueProjection(s.integer(RANK)), RANK),
          linear("cgiht", s -> HardThresholding.conjugateGradient(s.integer(RANK)), RANK),
          linear("riemannian-cg", s -> RiemannianCg.ofRank(s.integer(RANK)), RANK),
          linear("nuclear-norm", s -> NuclearNorm.minimization()));

  private Methods() {}

  public static List<Method> all() {
    return ALL;
  }

  public static Method named(String name) {
    return Names.find("method", name, ALL, Method::name);
  }

  private static <S extends Configurable<S> & Solver<Measurements, LowRankMatrix>> Method linear(
      String name, Function<Settings, S> factory, Key... keys) {
    return new Method(
        name,
        Input.LINEAR,
        keys(keys),
        (settings, seed) -> {
          S solver = controlled(factory.apply(settings), settings, seed);
          return (problem, listener) -> solver.solve((Measurements) problem, listener);
        });
  }

  private static List<Key> keys(Key... own) {
    return Stream.concat(Stream.of(own), Stream.of(Key.MAX_ITERATIONS, Key.TOLERANCE)).toList();
  }

  private static <S extends Configurable<S>> S controlled(S solver, Settings settings, long seed) {
    return solver
        .withMaxIterations(settings.integer(Key.MAX_ITERATIONS, solver.controls().maxIterations()))
        .withTolerance(settings.number(Key.TOLERANCE, solver.controls().tolerance()))
        .withSeed(seed);
  }

  private static ExactIrls exact(Settings settings, Weighting weighting) {
    ExactIrls solver = ExactIrls.ofRank(settings.integer(RANK), weighting);
    return settings.optional(P).map(solver::withP).orElse(solver);
  }

  /**
   * The scalable form on real entries, on one thread as a trial has one core; else the exact one.
   */
  private static Solver<Object, LowRankMatrix> hmIrls(Settings settings, long seed) {
    HmIrls plain =
        HmIrls.ofRank(settings.integer(RANK)).withThreads(1).withRobust(settings.flag(ROBUST));
    HmIrls scalable =
        controlled(settings.optional(P).map(plain::withP).orElse(plain), settings, seed);
    ExactIrls exact = controlled(exact(settings, Weighting.HARMONIC), settings, seed);
    return (problem, listener) -> {
      if (((Measurements) problem).operator() instanceof EntrySampling) {
        return scalable.solve(entries(problem), listener);
      }
      Require.that(!settings.flag(ROBUST), "robust hm-irls needs entries of a real matrix");
      return exact.solve((Measurements) problem, listener);
    };
  }

  private static Solver<Object, LowRankMatrix> variational(Settings settings, long seed) {
    VariationalIrls solver =
        controlled(VariationalIrls.ofRank(settings.integer(RANK)).withThreads(1), settings, seed);
    return (problem, listener) ->
        solver
            .solve(entries(problem), listener.after(RatingModel::toMatrix))
            .map(RatingModel::toMatrix);
  }

  private static Entries entries(Object problem) {
    Measurements measurements = (Measurements) problem;
    return ((EntrySampling) measurements.operator()).entries(measurements.values());
  }
}
