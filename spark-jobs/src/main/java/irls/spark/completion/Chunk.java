package irls.spark.completion;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * One partition of the input in primitive arrays.
 *
 * @param missing the rows that were skipped because they have no value, or the weight 0
 */
record Chunk(IdColumn rows, IdColumn columns, double[] values, double[] weights, long missing)
    implements Serializable {

  /** What the driver needs to know of all chunks; its size does not grow with theirs. */
  record Census(
      long entries, long missing, long distinctIds, long[] rowBuckets, long[] columnBuckets)
      implements Serializable {

    Census plus(Census other) {
      return new Census(
          entries + other.entries,
          missing + other.missing,
          distinctIds + other.distinctIds,
          add(rowBuckets, other.rowBuckets),
          add(columnBuckets, other.columnBuckets));
    }

    private static long[] add(long[] some, long[] others) {
      return IntStream.range(0, some.length).mapToLong(b -> some[b] + others[b]).toArray();
    }
  }

  /** Reads rows of (row id as text, column id as text, value or null, and perhaps weight). */
  static Chunk of(String name, Iterator<InternalRow> input) {
    IdColumn.Builder rows = new IdColumn.Builder();
    IdColumn.Builder columns = new IdColumn.Builder();
    DoubleStream.Builder values = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    long missing = 0;
    while (input.hasNext()) {
      InternalRow entry = input.next();
      boolean weighted = entry.numFields() > 3;
      check(name, entry, weighted);
      if (entry.isNullAt(2)
          || Double.isNaN(entry.getDouble(2))
          || (weighted && entry.getDouble(3) == 0)) {
        missing++;
      } else {
        rows.add(entry.getUTF8String(0));
        columns.add(entry.getUTF8String(1));
        values.add(entry.getDouble(2));
        if (weighted) {
          weights.add(entry.getDouble(3));
        }
      }
    }
    return new Chunk(
        rows.build(),
        columns.build(),
        values.build().toArray(),
        weights.build().toArray(),
        missing);
  }

  /** A file's reader has checked this, and named the line. A DataFrame has not. */
  private static void check(String name, InternalRow entry, boolean weighted) {
    String cause = null;
    if (entry.isNullAt(0) || entry.isNullAt(1)) {
      cause = "lacks an id";
    } else if (!entry.isNullAt(2) && Math.abs(entry.getDouble(2)) > Require.MAX_MAGNITUDE) {
      cause = "is " + entry.getDouble(2) + "; a value must be finite and within 1e100";
    } else if (weighted
        && (entry.isNullAt(3)
            || !(entry.getDouble(3) >= 0 && entry.getDouble(3) <= Require.MAX_MAGNITUDE))) {
      cause = "needs a finite weight of 0 or more";
    }
    if (cause != null) {
      throw new BadInputException(
          "%s: the entry (%s, %s) %s"
              .formatted(
                  name,
                  entry.isNullAt(0) ? null : entry.getUTF8String(0),
                  entry.isNullAt(1) ? null : entry.getUTF8String(1),
                  cause));
    }
  }

  Census census() {
    long distinct = (long) rows.distinct().ids().length + columns.distinct().ids().length;
    return new Census(
        values.length, missing, distinct, rows.entriesPerBucket(), columns.entriesPerBucket());
  }
}
