package irls.spark.catalog;

import irls.core.operator.Measurements;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import irls.core.structured.Girls;
import irls.core.structured.Penalty;
import irls.spark.settings.Key;
import irls.spark.settings.Names;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** {@link Girls} from its settings. */
final class GirlsSettings {

  /** A structure, and the keys of its order, its exponent and its weight. */
  private record Kind(String name, IntFunction<Penalty> penalty, Key order, Key p, Key weight) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind("rank", Penalty::rank, Key.RANK, Key.RANK_P, Key.RANK_WEIGHT),
          new Kind("entries", Penalty::entries, Key.SPARSITY, Key.ENTRIES_P, Key.ENTRIES_WEIGHT),
          new Kind("rows", Penalty::rows, Key.ROW_SPARSITY, Key.ROWS_P, Key.ROWS_WEIGHT),
          new Kind(
              "columns", Penalty::columns, Key.COLUMN_SPARSITY, Key.COLUMNS_P, Key.COLUMNS_WEIGHT));

  static final List<Key> KEYS =
      Stream.concat(
              KINDS.stream().flatMap(kind -> Stream.of(kind.order(), kind.p(), kind.weight())),
              Stream.of(Key.STRUCTURES, Key.P, Key.ONE_SIDED))
          .toList();

  static final List<Key> PENALISED_KEYS =
      Stream.concat(
              KEYS.stream(),
              Stream.of(
                  Key.RESIDUAL,
                  Key.RESIDUAL_ORDER,
                  Key.RESIDUAL_COLUMNS,
                  Key.RESIDUAL_P,
                  Key.RESIDUAL_WEIGHT))
          .toList();

  /**
   * The share of measurements that may be wrong where nothing is said. Too many does little harm.
   */
  private static final double USUAL_OUTLIERS = 0.1;

  private GirlsSettings() {}

  /** Uses the listed structures or, by default, each one whose order is known. */
  static Girls constrained(Settings settings) {
    List<Kind> kinds =
        settings.has(Key.STRUCTURES)
            ? Stream.of(settings.word(Key.STRUCTURES, "").split("\\s*[+,]\\s*", -1))
                .map(GirlsSettings::kind)
                .toList()
            : KINDS.stream().filter(kind -> settings.has(kind.order())).toList();
    Require.that(
        !kinds.isEmpty(),
        "girls needs at least one of rank, sparsity, row_sparsity and column_sparsity");
    return Girls.of(kinds.stream().map(kind -> penalty(kind, settings)).toArray(Penalty[]::new));
  }

  static Solver<Object, Estimate> penalised(Settings settings, long seed) {
    Girls girls = settings.control(constrained(settings), seed);
    Kind kind = kind(settings.word(Key.RESIDUAL, "entries"));
    boolean entries = kind.order().equals(Key.SPARSITY);
    int columns = entries ? 1 : settings.integer(Key.RESIDUAL_COLUMNS);
    IntFunction<Penalty> penalty =
        order -> tuned(kind.penalty().apply(order), settings, Key.RESIDUAL_P, Key.RESIDUAL_WEIGHT);
    Penalty stated =
        penalty.apply(
            entries
                ? settings.integer(Key.RESIDUAL_ORDER, 0)
                : settings.integer(Key.RESIDUAL_ORDER));
    return (problem, listener) -> {
      Measurements measurements = (Measurements) problem;
      int guess = (int) Math.ceil(USUAL_OUTLIERS * measurements.values().length);
      return girls
          .withResidual(settings.has(Key.RESIDUAL_ORDER) ? stated : penalty.apply(guess), columns)
          .solve(measurements, listener.after(Estimate::ofDense))
          .map(Estimate::ofDense);
    };
  }

  private static Penalty penalty(Kind kind, Settings settings) {
    int order = Require.atLeast(kind.order().label(), settings.integer(kind.order()), 1);
    boolean oneSided = kind.order().equals(Key.RANK) && settings.flag(Key.ONE_SIDED);
    return tuned(
        oneSided ? Penalty.oneSidedRank(order) : kind.penalty().apply(order),
        settings,
        kind.p(),
        kind.weight());
  }

  private static Penalty tuned(Penalty penalty, Settings settings, Key p, Key weight) {
    return penalty
        .withP(settings.number(p, settings.number(Key.P, penalty.p())))
        .withWeight(settings.number(weight, penalty.weight()));
  }

  private static Kind kind(String name) {
    return Names.find("structure", name, KINDS, Kind::name);
  }
}
