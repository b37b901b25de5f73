package irls.spark.completion;

import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * One partition of the input in primitive arrays.
 *
 * @param missing the rows that were skipped because they have no value
 */
record Chunk(IdColumn rows, IdColumn columns, double[] values, long missing)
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

  /** Reads rows of (row id as text, column id as text, value or null). */
  static Chunk of(Iterator<InternalRow> input) {
    IdColumn.Builder rows = new IdColumn.Builder();
    IdColumn.Builder columns = new IdColumn.Builder();
    DoubleStream.Builder values = DoubleStream.builder();
    long missing = 0;
    while (input.hasNext()) {
      InternalRow entry = input.next();
      if (entry.isNullAt(2)) {
        missing++;
      } else {
        rows.add(entry.getUTF8String(0));
        columns.add(entry.getUTF8String(1));
        values.add(entry.getDouble(2));
      }
    }
    return new Chunk(rows.build(), columns.build(), values.build().toArray(), missing);
  }

  Census census() {
    long distinct = (long) rows.distinct().ids().length + columns.distinct().ids().length;
    return new Census(
        values.length, missing, distinct, rows.entriesPerBucket(), columns.entriesPerBucket());
  }
}
