package irls.spark.completion.index;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowView;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructType;

/**
 * Collects entries into a {@link Chunk}. They are rows of (row id, column id), and perhaps a value
 * and a weight.
 */
final class ChunkBuilder {
  private final String name;
  private final Feedback feedback;
  private final IdCoder rows = new IdCoder(0);
  private final IdCoder columns = new IdCoder(1);
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private long missing;

  /** A row of Spark's, whose ids are longs or text. */
  private record Internal(InternalRow row, boolean[] isLong) implements RowView {
    @Override
    public int size() {
      return row.numFields();
    }

    @Override
    public long whole(int field) {
      return isLong[field] ? Math.max(-1, row.getLong(field)) : -1;
    }

    @Override
    public String text(int field) {
      return row.isNullAt(field)
          ? null
          : isLong[field] ? Long.toString(row.getLong(field)) : row.getUTF8String(field).toString();
    }

    @Override
    public double number(int field) {
      return row.isNullAt(field) ? Double.NaN : row.getDouble(field);
    }
  }

  private ChunkBuilder(String name, Feedback feedback) {
    this.name = name;
    this.feedback = feedback;
  }

  static Chunk of(String name, Feedback feedback, StructType schema, Iterator<InternalRow> input) {
    ChunkBuilder chunk = new ChunkBuilder(name, feedback);
    boolean[] isLong = {
      schema.fields()[0].dataType() instanceof LongType,
      schema.fields()[1].dataType() instanceof LongType
    };
    input.forEachRemaining(row -> chunk.add(chunk.checked(new Internal(row, isLong))));
    return chunk.build();
  }

  static Chunk of(String name, Feedback feedback, Pieces pieces, int[] run) {
    ChunkBuilder chunk = new ChunkBuilder(name, feedback);
    pieces.scan(run, chunk::add);
    return chunk.build();
  }

  private void add(RowView entry) {
    boolean weighted = entry.size() > 3;
    double value = entry.size() > 2 ? entry.number(2) : 1;
    if (!feedback.counts(value) || (weighted && entry.number(3) == 0)) {
      missing++;
      return;
    }
    rows.add(entry);
    columns.add(entry);
    values.add(value);
    if (weighted) {
      weights.add(entry.number(3));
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
  private Internal checked(Internal entry) {
    String fault = fault(entry);
    if (fault != null) {
      throw new BadInputException(
          "%s: the entry (%s, %s) %s".formatted(name, entry.text(0), entry.text(1), fault));
    }
    return entry;
  }

  private static String fault(Internal entry) {
    if (entry.row().isNullAt(0) || entry.row().isNullAt(1)) {
      return "lacks an id";
    }
    if (Math.abs(entry.number(2)) > Require.MAX_MAGNITUDE) {
      return "is " + entry.number(2) + "; a value must be finite and within 1e100";
    }
    boolean usable =
        entry.size() <= 3 || (entry.number(3) >= 0 && entry.number(3) <= Require.MAX_MAGNITUDE);
    return usable ? null : "needs a finite weight of 0 or more";
  }
}
