package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.when;

import irls.core.linalg.Vectors;
import irls.core.solve.Require;
import irls.spark.io.input.EntrySource;
import irls.spark.io.input.TableEntries;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowView;
import irls.spark.session.Placement;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Splits entries into those to fit and those to test on: at random or, if they have times, the
 * latest.
 */
public record Holdout(double share, long seed) implements Serializable {
  private static final int LOTS = 1_000_000;
  private static final long HASH_SEED = 42;

  /** The two parts of one input. */
  public record Split(TableEntries train, TableEntries test) {}

  /** The time after which entries are held out, the last of all, and the entries without one. */
  private record Span(Double cut, Double last, long missing) {}

  public Holdout {
    Require.that(
        share > 0 && share < 1,
        "--holdout must be a share between 0 and 1, such as 0.2, but is %s",
        Require.plain(share));
  }

  public Split split(TableEntries entries, Placement placement) {
    TableEntries.Part held = entries.hasTimes() ? latest(entries, placement) : this::isDrawn;
    return new Split(entries.only(held.rest()), entries.only(held));
  }

  /**
   * The lot depends on the pair, so that the repeats of an event fall on one side. It is that of
   * Spark's xxhash64.
   */
  private boolean isDrawn(String row, String column, boolean hasValue, Double time) {
    long hash = XXH64.hashLong(seed, HASH_SEED);
    for (String text : List.of(row, " ", column)) {
      hash = XXH64.hashUTF8String(UTF8String.fromString(text), hash);
    }
    return hasValue && Math.floorMod(hash, LOTS) < share * LOTS;
  }

  private TableEntries.Part latest(TableEntries entries, Placement placement) {
    Span times =
        placement.streams(entries.pieces())
            ? span(entries.pieces().orElseThrow())
            : span(entries.read());
    Require.that(
        times.missing() == 0,
        "%s: %,d rows have no time, so the latest cannot be held out",
        entries.name(),
        times.missing());
    Require.that(times.last() != null, "%s: there are no entries", entries.name());
    Require.that(
        !Objects.equals(times.cut(), times.last()),
        "%s: more than the share %s of the rows have the latest time; raise --holdout, or leave out --time-col",
        entries.name(),
        Require.plain(share));
    double cut = times.cut();
    return (row, column, hasValue, when) -> when > cut;
  }

  /** Spark's exact percentile would gather all distinct times in one task, so they are sorted. */
  private Span span(Dataset<Row> entries) {
    Column time = col(EntrySource.TIME);
    Column isKnown = abs(time).lt(Double.POSITIVE_INFINITY);
    Row found = entries.agg(count(lit(1)), count(when(isKnown, 1)), max(time)).first();
    long known = found.getLong(1);
    long missing = found.getLong(0) - known;
    if (known == 0 || missing > 0) {
      return new Span(null, null, missing);
    }
    long wanted = indexOfCut(known);
    double cut =
        entries
            .select(time)
            .sort(time)
            .as(Encoders.DOUBLE())
            .javaRDD()
            .zipWithIndex()
            .filter(indexed -> indexed._2() == wanted)
            .keys()
            .collect()
            .get(0);
    return new Span(cut, found.getDouble(2), 0);
  }

  /** Returns the place, in ascending order, of the latest time that is still fitted. */
  private long indexOfCut(long times) {
    return (long) Math.ceil((1 - share) * times) - 1;
  }

  private Span span(Pieces entries) {
    int time = entries.schema().fieldIndex(EntrySource.TIME);
    double[] all =
        entries.fold(
            rows -> rows.mapToDouble(row -> RowView.of(row).number(time)).toArray(), Vectors::join);
    double[] known = Arrays.stream(all).filter(Double::isFinite).sorted().toArray();
    return known.length == 0
        ? new Span(null, null, all.length)
        : new Span(
            known[(int) indexOfCut(known.length)],
            known[known.length - 1],
            all.length - known.length);
  }
}
