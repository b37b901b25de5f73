package irls.spark.catalog;

import irls.core.solve.Configurable;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * A solver by name.
 *
 * @param keys the settings that it takes
 * @param factory makes the solver from its settings, which it checks, and a seed
 * @param regularised whether it gives a sensible answer with fewer data than degrees of freedom
 * @param revision from 1, and raised whenever the answers for some settings change: a study must
 *     not pool the trials of two revisions
 */
public record NamedSolver(
    String name,
    Input input,
    List<Key> keys,
    BiFunction<Settings, Long, Solver<Object, Estimate>> factory,
    boolean regularised,
    ToIntFunction<Settings> revision) {
  NamedSolver(
      String name,
      Input input,
      List<Key> keys,
      BiFunction<Settings, Long, Solver<Object, Estimate>> factory) {
    this(
        name,
        input,
        Stream.concat(keys.stream(), Stream.of(Key.MAX_ITERATIONS, Key.TOLERANCE)).toList(),
        factory,
        false,
        settings -> 1);
  }

  /** Registers a solver whose problems are of the type that {@code input} stands for. */
  @SuppressWarnings("unchecked")
  static <P, T, S extends Configurable<S> & Solver<P, T>> NamedSolver of(
      String name,
      Input input,
      List<Key> keys,
      Function<Settings, S> factory,
      Function<T, Estimate> convert) {
    return new NamedSolver(
        name,
        input,
        keys,
        (settings, seed) -> {
          S solver = settings.control(factory.apply(settings), seed);
          return (problem, listener) ->
              solver.solve((P) problem, listener.after(convert)).map(convert);
        });
  }

  NamedSolver revised(ToIntFunction<Settings> revision) {
    return new NamedSolver(name, input, keys, factory, regularised, revision);
  }

  public void requireFit(Input given) {
    Require.that(
        input.includes(given),
        "%s needs %s; here the methods are %s",
        name,
        input.words(),
        String.join(
            ", ",
            Solvers.all().stream()
                .filter(other -> other.input.includes(given))
                .map(NamedSolver::name)
                .toList()));
  }
}
