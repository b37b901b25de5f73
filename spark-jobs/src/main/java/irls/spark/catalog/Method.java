package irls.spark.catalog;

import irls.core.solve.Configurable;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A solver by name.
 *
 * @param keys the settings that it takes
 * @param factory makes the solver from its settings, which it checks, and a seed
 */
public record Method(
    String name,
    Input input,
    List<Key> keys,
    BiFunction<Settings, Long, Solver<Object, Estimate>> factory) {

  public Method {
    keys = Stream.concat(keys.stream(), Stream.of(Key.MAX_ITERATIONS, Key.TOLERANCE)).toList();
  }

  /** Registers a solver whose problems are of the type that {@code input} stands for. */
  @SuppressWarnings("unchecked")
  static <P, T, S extends Configurable<S> & Solver<P, T>> Method of(
      String name,
      Input input,
      List<Key> keys,
      Function<Settings, S> factory,
      Function<T, Estimate> convert) {
    return new Method(
        name,
        input,
        keys,
        (settings, seed) -> {
          S solver = controlled(factory.apply(settings), settings, seed);
          return (problem, listener) ->
              solver.solve((P) problem, listener.after(convert)).map(convert);
        });
  }

  static <S extends Configurable<S>> S controlled(S solver, Settings settings, long seed) {
    return solver
        .withMaxIterations(settings.integer(Key.MAX_ITERATIONS, solver.controls().maxIterations()))
        .withTolerance(settings.number(Key.TOLERANCE, solver.controls().tolerance()))
        .withSeed(seed);
  }

  public void requireFit(Input given) {
    Require.that(
        input.includes(given),
        "%s needs %s; here the methods are %s",
        name,
        input.words(),
        String.join(
            ", ",
            Methods.all().stream()
                .filter(other -> other.input.includes(given))
                .map(Method::name)
                .toList()));
  }
}
