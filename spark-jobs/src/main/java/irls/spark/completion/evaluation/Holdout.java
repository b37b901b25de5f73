package irls.spark.completion.evaluation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import irls.core.solve.Require;
import irls.spark.completion.index.Ids;
import irls.spark.io.input.TableEntries;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * Splits entries into those to fit and those to test on: at random or, if they have times, the
 * latest.
 */
public record Holdout(double share, long seed) {
  private static final int LOTS = 1_000_000;

  /** The two parts of one input. */
  public record Split(TableEntries train, TableEntries test) {}

  public Holdout {
    Require.that(
        share > 0 && share < 1,
        "--holdout must be a share between 0 and 1, such as 0.2, but is %s",
        share);
  }

  public Split split(TableEntries entries) {
    Function<Dataset<Row>, Column> held =
        entries.time().isPresent() ? latest(entries) : this::drawn;
    return new Split(
        entries.only(rows -> rows.where(functions.not(held.apply(rows)))),
        entries.only(rows -> rows.where(held.apply(rows))));
  }

  /** The lot depends on the pair, so that the repeats of an event fall on one side. */
  private Column drawn(Dataset<Row> rows) {
    return pmod(
            xxhash64(lit(seed), Ids.toText(rows, "row"), lit(" "), Ids.toText(rows, "column")),
            lit(LOTS))
        .lt(share * LOTS)
        .and(col("value").isNotNull());
  }

  private Function<Dataset<Row>, Column> latest(TableEntries entries) {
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
    return rows -> time.gt(times.<Double>getAs("cut"));
  }
}
