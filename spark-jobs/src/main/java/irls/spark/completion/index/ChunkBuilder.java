package irls.spark.completion.index;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.table.Pieces;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Collects entries into a {@link Chunk}. */
final class ChunkBuilder {
  private final String name;
  private final boolean events;
  private final IdCoder rows;
  private final IdCoder columns;
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private long missing;

  private ChunkBuilder(String name, boolean events, boolean integerRows, boolean integerColumns) {
    this.name = name;
    this.events = events;
    this.rows = new IdCoder(0, integerRows);
    this.columns = new IdCoder(1, integerColumns);
  }

  /**
   * Reads rows of (row id, column id, value or null, and perhaps weight), whose ids are longs or
   * text.
   */
  static Chunk of(String name, boolean events, StructType schema, Iterator<InternalRow> input) {
    ChunkBuilder chunk =
        new ChunkBuilder(
            name,
            events,
            schema.fields()[0].dataType() instanceof LongType,
            schema.fields()[1].dataType() instanceof LongType);
    input.forEachRemaining(chunk::add);
    return chunk.build();
  }

  static Chunk of(String name, boolean events, Pieces pieces, int[] run) {
    ChunkBuilder chunk = new ChunkBuilder(name, events, false, false);
    pieces.forEach(
        run,
        row -> {
          Object[] entry = new Object[Math.max(3, row.size())];
          entry[0] = UTF8String.fromString(row.getString(0));
          entry[1] = UTF8String.fromString(row.getString(1));
          entry[2] = 1.0;
          for (int c = 2; c < row.size(); c++) {
            entry[c] = row.get(c);
          }
          chunk.add(new GenericInternalRow(entry));
        });
    return chunk.build();
  }

  private void add(InternalRow entry) {
    boolean weighted = entry.numFields() > 3;
    String fault = fault(entry, weighted);
    if (fault != null) {
      throw new BadInputException(
          "%s: the entry (%s, %s) %s".formatted(name, rows.id(entry), columns.id(entry), fault));
    }
    double value = entry.isNullAt(2) ? Double.NaN : entry.getDouble(2);
    if (Double.isNaN(value) || (events && value == 0) || (weighted && entry.getDouble(3) == 0)) {
      missing++;
      return;
    }
    rows.add(entry);
    columns.add(entry);
    values.add(value);
    if (weighted) {
      weights.add(entry.getDouble(3));
    }
  }

  private Chunk build() {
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
}
