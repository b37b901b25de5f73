package irls.core.completion.implicit;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.EventLog;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.LongColumns;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Observations with positive values, by rows and by columns, in kept blocks. */
final class Events implements Kept {
  /** A column's trend starts from so many recent events, so that one click makes no hit. */
  private static final double PRIOR_EVENTS = 0.3;

  private final Observations seen;
  private final Set<Signal> signals;
  private final Strength base;
  private final Adjacency adjacency;

  /** Null until it is needed. */
  private Adjacency gathered;

  private final Clock clock;
  private final Content content;
  private final Map<Double, Recent> byHalfLife = new HashMap<>();

  /** Each column's fading events, and how many of them there are for an entry. */
  private record Recent(Blocks<double[]> events, double perEntry) {}

  Events(Observations seen, Set<Signal> signals, long seed) {
    this.seen = seen;
    this.signals = signals;
    base = Strength.baseOf(seen.entries(), signals.contains(Signal.WEIGHTS));
    Optional<LongColumns> cheaper = LongColumns.cheaper(seen.entries(), 0);
    adjacency = cheaper.map(this::adjacency).orElseGet(this::gather);
    gathered = cheaper.isPresent() ? null : adjacency;
    clock = Clock.of(seen.log(), seed);
    content =
        seen.features()
            .map(given -> Content.of(given.members(), given.groups().length))
            .orElse(Content.NONE);
  }

  Observations seen() {
    return seen;
  }

  BlockMatrix matrix() {
    return seen.entries();
  }

  Set<Signal> signals() {
    return signals;
  }

  boolean has(Signal signal) {
    return signals.contains(signal);
  }

  Strength base() {
    return base;
  }

  Clock clock() {
    return clock;
  }

  Content content() {
    return content;
  }

  Segments segments() {
    return new Segments(matrix().columns().size(), content.rarities().length);
  }

  Adjacency adjacency() {
    return adjacency;
  }

  private Adjacency adjacency(LongColumns longColumns) {
    return Adjacency.of(seen.entries(), base::of, longColumns);
  }

  /**
   * Returns the entries with only the popular columns long, for sums that are longer than the rows.
   */
  Adjacency gathered() {
    if (gathered == null) {
      gathered = gather();
    }
    return gathered;
  }

  private Adjacency gather() {
    return adjacency(LongColumns.popular(seen.entries(), 0));
  }

  Blocks<Links> byRow() {
    return adjacency.rows();
  }

  Blocks<Links> byColumn() {
    return adjacency.columns();
  }

  /**
   * Returns the share of the rows that have each column: at the present rate, unless the half-life
   * is 0.
   */
  Blocks<double[]> popularity(double halfLife) {
    double rows = matrix().rows().size();
    if (halfLife == 0) {
      return byColumn().map(links -> links.ofCounts(n -> n / rows).data());
    }
    double scale = 1 / (recent(halfLife).perEntry() * rows);
    return recent(halfLife).events().map(own -> Vectors.times(scale, own));
  }

  /** Returns each column's recent events for an entry, over those of all. An empty column has 1. */
  Blocks<double[]> trend(double halfLife) {
    double usual = recent(halfLife).perEntry();
    return byColumn()
        .zip(
            recent(halfLife).events(),
            (links, own) ->
                IntStream.range(0, own.length)
                    .mapToDouble(
                        j ->
                            links.counts()[j] == 0
                                ? 1
                                : (PRIOR_EVENTS + own[j]) / (1 + links.counts()[j]) / usual)
                    .toArray());
  }

  private Recent recent(double halfLife) {
    return byHalfLife.computeIfAbsent(halfLife, this::countRecent);
  }

  private Recent countRecent(double halfLife) {
    Clock ages = clock;
    int columns = matrix().columns().size();
    Blocks<double[]> events =
        matrix()
            .columnSums(
                seen.log()
                    .events()
                    .blocks()
                    .map(block -> sums(block, ages.fading(halfLife), columns)))
            .keep();
    return new Recent(
        events,
        events.sum(own -> Arrays.stream(own).sum(), Double::sum) / matrix().values().count());
  }

  private static double[] sums(EntryBlock events, DoubleUnaryOperator byTime, int columns) {
    double[] sums = new double[columns];
    for (int e = 0; e < events.pattern().size(); e++) {
      sums[events.pattern().column(e)] += byTime.applyAsDouble(EventLog.time(events, e));
    }
    return sums;
  }

  @Override
  public void close() {
    byHalfLife.values().forEach(recent -> recent.events().close());
    seen.features().ifPresent(given -> given.members().close());
    Kept.all(adjacency, gathered == null ? Kept.NOTHING : gathered, seen.entries(), seen.log())
        .close();
  }
}
