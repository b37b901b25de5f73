package irls.spark.completion.index;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructType;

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

  /** Reads rows of (row id, column id, value or null, and perhaps weight). */
  static Chunk of(String name, StructType schema, Iterator<InternalRow> input) {
    IdCoder rows = new IdCoder(0, schema.fields()[0].dataType() instanceof LongType);
    IdCoder columns = new IdCoder(1, schema.fields()[1].dataType() instanceof LongType);
    boolean weighted = schema.size() > 3;
    DoubleStream.Builder values = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    long missing = 0;
    while (input.hasNext()) {
      InternalRow entry = input.next();
      String fault = fault(entry, weighted);
      if (fault != null) {
        throw new BadInputException(
            "%s: the entry (%s, %s) %s".formatted(name, rows.id(entry), columns.id(entry), fault));
      }
      if (entry.isNullAt(2)
          || Double.isNaN(entry.getDouble(2))
          || (weighted && entry.getDouble(3) == 0)) {
        missing++;
      } else {
        rows.add(entry);
        columns.add(entry);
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
  private static String fault(InternalRow entry, boolean weighted) {
    if (entry.isNullAt(0) || entry.isNullAt(1)) {
      return "lacks an id";
    }
    if (!entry.isNullAt(2) && Math.abs(entry.getDouble(2)) > Require.MAX_MAGNITUDE) {
      return "is " + entry.getDouble(2) + "; a value must be finite and within 1e100";
    }
    boolean usable =
        !weighted
            || (!entry.isNullAt(3)
                && entry.getDouble(3) >= 0
                && entry.getDouble(3) <= Require.MAX_MAGNITUDE);
    return usable ? null : "needs a finite weight of 0 or more";
  }

  Census census() {
    long distinct = (long) rows.distinct().ids().length + columns.distinct().ids().length;
    return new Census(
        values.length, missing, distinct, rows.entriesPerBucket(), columns.entriesPerBucket());
  }
}
