package irls.spark.io;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Makes the schemas of tables whose columns may all be null. */
public final class ColumnTypes {
  private ColumnTypes() {}

  public static StructType of(List<String> names, IntFunction<DataType> types) {
    return new StructType(
        IntStream.range(0, names.size())
            .mapToObj(c -> DataTypes.createStructField(names.get(c), types.apply(c), true))
            .toArray(StructField[]::new));
  }

  /** Returns the columns of several schemas, one after another. */
  public static StructType joined(StructType... parts) {
    return new StructType(
        Stream.of(parts).flatMap(part -> Stream.of(part.fields())).toArray(StructField[]::new));
  }

  public static StructType first(StructType schema, int columns) {
    return new StructType(Arrays.copyOf(schema.fields(), columns));
  }

  public static StructType selected(StructType schema, List<String> names) {
    return new StructType(names.stream().map(schema::apply).toArray(StructField[]::new));
  }

  /** Returns a schema in which some columns have another type. */
  public static StructType changed(StructType schema, DataType type, int... columns) {
    StructField[] fields = schema.fields().clone();
    for (int c : columns) {
      fields[c] = DataTypes.createStructField(fields[c].name(), type, true);
    }
    return new StructType(fields);
  }
}
