package irls.spark.io;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;

import irls.core.completion.ranking.SparseVector;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/** Keeps users' names and paths from being read as Spark's expressions and globs. */
public final class Frames {
  public static final String POSITION = "__position";

  private static final int BATCH = 1000;

  private Frames() {}

  /** Returns the column with exactly this name, dots and backticks included. */
  public static Column column(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  public static Column struct(List<String> names) {
    return functions.struct(names.stream().map(Frames::column).toArray(Column[]::new));
  }

  public static Dataset<Row> select(Dataset<Row> table, List<String> names) {
    return table.select(names.stream().map(Frames::column).toArray(Column[]::new));
  }

  /**
   * Returns a table that is computed at its first use, and whose query later ones need not plan
   * again. Unlike a cached DataFrame, a cached RDD is freed once the model that uses it is garbage.
   */
  public static Dataset<Row> computedOnce(Dataset<Row> table) {
    return table
        .sparkSession()
        .createDataFrame(
            throughBatches(
                table.javaRDD(), batches -> batches.persist(StorageLevel.MEMORY_AND_DISK())),
            table.schema());
  }

  /** Lets a function keep some rows, in a form that any serializer takes. */
  public static JavaRDD<Row> throughBatches(
      JavaRDD<Row> rows, UnaryOperator<JavaRDD<Boxed<List<Row>>>> keep) {
    return keep.apply(
            rows.mapPartitions(own -> Cursors.batches(own, BATCH).map(Boxed::new).iterator()))
        .flatMap(batch -> batch.value().iterator());
  }

  /** Adds the column {@link #POSITION}, which rises with the rows' present order. */
  public static Dataset<Row> numbered(Dataset<Row> rows) {
    return rows.withColumn(POSITION, functions.monotonically_increasing_id());
  }

  /**
   * Names the columns by their positions, so that none of the user's can clash with one of ours.
   */
  public static Dataset<Row> anonymous(Dataset<Row> table) {
    return table.toDF(
        IntStream.range(0, table.columns().length).mapToObj(c -> "c" + c).toArray(String[]::new));
  }

  /**
   * Undoes {@link #anonymous} and {@link #numbered}, and keeps some fields of a struct after the
   * given columns.
   */
  public static Dataset<Row> restored(
      Dataset<Row> rows, Dataset<Row> given, String struct, StructType fields) {
    String[] names = given.columns();
    Stream<Column> own = IntStream.range(0, names.length).mapToObj(c -> col("c" + c).as(names[c]));
    Stream<Column> added =
        Stream.of(fields.fieldNames()).map(name -> col(struct).getField(name).as(name));
    return rows.orderBy(POSITION).select(Stream.concat(own, added).toArray(Column[]::new));
  }

  /** Returns what to sort and group by for a column, since Spark cannot compare maps. */
  public static Column comparable(Dataset<Row> table, String name) {
    return comparable(column(name), table.schema().apply(name).dataType());
  }

  public static Column comparable(Column value, DataType type) {
    return type instanceof MapType ? functions.to_json(value) : value;
  }

  /** Sorts by a column and drops it. Nulls come first, and equal rows keep their order. */
  public static Dataset<Row> sortedBy(String column, Dataset<Row> rows) {
    return numbered(rows).orderBy(column, POSITION).drop(column, POSITION);
  }

  /** Returns a column as text. An instant gets its offset, without which it could be any zone's. */
  public static Column text(Column value, DataType type) {
    Column text = value.cast(DataTypes.StringType);
    return type.equals(DataTypes.TimestampType)
        ? concat(text, functions.date_format(value, "xxxxx"))
        : text;
  }

  /** Returns a cell as text. Java would print an instant in the local time, without its zone. */
  public static String text(Object cell) {
    return String.valueOf(cell instanceof Timestamp instant ? instant.toInstant() : cell);
  }

  /** Returns a field that is an array of doubles, whether Spark made the row or we did. */
  public static double[] doubles(Row row, int field) {
    if (row.get(field) instanceof double[] own) {
      return own;
    }
    List<Double> list = row.getList(field);
    double[] numbers = new double[list.size()];
    for (int a = 0; a < numbers.length; a++) {
      numbers[a] = list.get(a);
    }
    return numbers;
  }

  /** Returns a field that is an array of integers, likewise. */
  public static int[] ints(Row row, int field) {
    return row.get(field) instanceof int[] own
        ? own
        : row.<Integer>getList(field).stream().mapToInt(Integer::intValue).toArray();
  }

  /** Returns the indices in a field, with the weights in the next. */
  public static SparseVector sparse(Row row, int field) {
    return new SparseVector(ints(row, field), doubles(row, field + 1));
  }

  /** Returns a field that is an array of structs, likewise. */
  public static List<Row> structs(Row row, int field) {
    return row.get(field) instanceof Row[] own ? Arrays.asList(own) : row.getList(field);
  }

  /** Returns a reader that passes over no lost or broken file, whatever the session allows. */
  public static DataFrameReader strict(SparkSession spark) {
    return spark.read().option("ignoreMissingFiles", false).option("ignoreCorruptFiles", false);
  }

  /** Opens exactly these files, and says in one line why if that fails. */
  public static Dataset<Row> parquet(DataFrameReader reader, List<Path> files) {
    try {
      return reader.parquet(files.stream().map(Locations::literal).toArray(String[]::new));
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      throw ReadFailures.ofParquet(Locations.name(files.get(0)), e);
    }
  }

  /**
   * Returns a table's rows with their arrays of numbers as primitive ones, which Spark would box
   * one by one.
   */
  public static JavaRDD<Row> rows(Dataset<Row> table) {
    StructType schema = table.schema();
    return table
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(
            rows -> {
              Function<Object, Object> convert = unboxing(schema);
              return Cursors.stream(rows).map(row -> (Row) convert.apply(row)).iterator();
            });
  }

  private static Function<Object, Object> unboxing(DataType type) {
    if (type instanceof StructType struct) {
      StructField[] fields = struct.fields();
      List<Function<Object, Object>> parts =
          Stream.of(fields).map(field -> unboxing(field.dataType())).toList();
      return value -> {
        InternalRow row = (InternalRow) value;
        Object[] values = new Object[fields.length];
        Arrays.setAll(
            values,
            c -> row.isNullAt(c) ? null : parts.get(c).apply(row.get(c, fields[c].dataType())));
        return RowFactory.create(values);
      };
    }
    DataType element = type instanceof ArrayType array ? array.elementType() : DataTypes.NullType;
    if (element.equals(DataTypes.DoubleType)) {
      return value -> ((ArrayData) value).toDoubleArray();
    }
    return element.equals(DataTypes.IntegerType)
        ? value -> ((ArrayData) value).toIntArray()
        : CatalystTypeConverters.createToScalaConverter(type)::apply;
  }
}
