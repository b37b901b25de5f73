package irls.spark.catalog;

import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;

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
    BiFunction<Settings, Long, Solver<Object, LowRankMatrix>> factory) {

  public void requireFit(Input given) {
    Require.that(
        input.includes(given),
        "%s needs %s; here the methods are %s",
        name,
        input == Input.ENTRIES
            ? "entries of a real matrix"
            : input.name().toLowerCase(Locale.ROOT) + " measurements",
        String.join(
            ", ",
            Methods.all().stream()
                .filter(other -> other.input.includes(given))
                .map(Method::name)
                .toList()));
  }
}
