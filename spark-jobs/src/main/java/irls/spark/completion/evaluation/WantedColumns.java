package irls.spark.completion.evaluation;

import irls.core.completion.blocks.Blocks;
import irls.spark.io.Frames;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * What the list of one test row should have. A table has the {@link #COLUMNS} after the row's own,
 * which are null if the model lacks it.
 *
 * @param known the ascending indices of those that the model has
 * @param entries their numbers in training
 * @param count with those that it lacks
 * @param withoutValue the row's pairs that were skipped
 */
record WantedColumns(
    boolean isCold, int[] seen, int[] known, int[] entries, long count, long withoutValue) {
  static final StructType COLUMNS =
      new StructType()
          .add("wanted", DataTypes.createArrayType(DataTypes.IntegerType))
          .add("wanted_entries", DataTypes.createArrayType(DataTypes.IntegerType))
          .add("wanted_count", DataTypes.LongType)
          .add("without_value", DataTypes.LongType);

  /** The columns that {@link #reader} needs. */
  static final List<String> READ =
      Stream.concat(Stream.of("seen"), Stream.of(COLUMNS.fieldNames())).toList();

  static Blocks.Step<Row, WantedColumns> reader(StructType schema) {
    int seen = schema.fieldIndex("seen");
    int wanted = schema.fieldIndex("wanted");
    return row ->
        new WantedColumns(
            row.isNullAt(seen),
            row.isNullAt(seen) ? new int[0] : Frames.ints(row, seen),
            Frames.ints(row, wanted),
            Frames.ints(row, wanted + 1),
            row.getLong(wanted + 2),
            row.getLong(wanted + 3));
  }

  boolean isScored() {
    return !isCold && count > 0;
  }

  boolean has(int column) {
    return Arrays.binarySearch(known, column) >= 0;
  }

  boolean hasSeen(int column) {
    return Arrays.binarySearch(seen, column) >= 0;
  }
}
