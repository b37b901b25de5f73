package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.when;

import irls.core.solve.Require;
import irls.spark.io.input.TableEntries;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.sql.functions;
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

  public Holdout {
    Require.that(
        share > 0 && share < 1,
        "--holdout must be a share between 0 and 1, such as 0.2, but is %s",
        share);
  }

  public Split split(TableEntries entries) {
    TableEntries.Part held = entries.time().isPresent() ? latest(entries) : this::isDrawn;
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

  private TableEntries.Part latest(TableEntries entries) {
    Column time = col(TableEntries.TIME);
    Row times =
        entries
            .readWithTimes()
            .agg(
                functions.percentile_approx(time, lit(1 - share), lit(100_000)).as("cut"),
                max(time).as("last"),
                count(when(time.isNull(), 1)).as("missing"))
            .first();
    Require.that(
        times.<Long>getAs("missing") == 0,
        "%s: %,d rows have no time, so the latest cannot be held out",
        entries.name(),
        times.<Long>getAs("missing"));
    Require.that(
        !Objects.equals(times.getAs("cut"), times.getAs("last")),
        "%s: more than the share %s of the rows have the latest time; raise --holdout, or leave out --time-col",
        entries.name(),
        share);
    double cut = times.<Double>getAs("cut");
    return (row, column, hasValue, when) -> when > cut;
  }
}
