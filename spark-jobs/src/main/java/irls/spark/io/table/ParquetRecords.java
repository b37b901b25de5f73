package irls.spark.io.table;

import irls.spark.io.Cursors;
import irls.spark.io.InputFile;
import irls.spark.io.ReadFailures;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IOUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveStringifier;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Reads Parquet that has a type which Spark refuses, such as TIME or UUID, record by record. Plain
 * numbers stay numbers, and all else becomes text.
 */
final class ParquetRecords {
  private ParquetRecords() {}

  /** Returns the rows, with a last column {@code _metadata} like that of Spark's own reader. */
  static Dataset<Row> read(List<InputFile> files, Reading reading) throws IOException {
    StructType columns = new StructType();
    try (ParquetFileReader first =
        ParquetFileReader.open(HadoopInputFile.fromPath(files.get(0).path(), reading.hadoop()))) {
      for (Type field : first.getFileMetaData().getSchema().getFields()) {
        columns = columns.add(field.getName(), sparkType(field));
      }
    }
    String[] names = columns.fieldNames();
    SerializableConfiguration hadoop = new SerializableConfiguration(reading.hadoop());
    SparkSession spark = reading.spark().get();
    JavaRDD<Row> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, files.size()).boxed().toList(), files.size())
            .flatMap(file -> rows(files.get(file), names, hadoop.value()));
    return spark.createDataFrame(
        rows,
        columns.add(ParquetTable.PLACE, StructType.fromDDL("file_path string, row_index long")));
  }

  private static Iterator<Row> rows(InputFile file, String[] names, Configuration hadoop)
      throws IOException {
    ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), file.path()).withConf(hadoop).build();
    AtomicLong index = new AtomicLong();
    return Cursors.iterator(
        () -> {
          try {
            Group record = reader.read();
            return record == null
                ? null
                : RowFactory.create(
                    Stream.concat(
                            Stream.of(names).map(name -> value(record, name)),
                            Stream.of(RowFactory.create(file.name(), index.getAndIncrement())))
                        .toArray());
          } catch (IOException e) {
            throw ReadFailures.of(file.name(), e);
          }
        },
        () -> IOUtils.closeStream(reader));
  }

  private static DataType sparkType(Type field) {
    LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
    if (!field.isPrimitive()
        || !(meaning == null
            || (meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
                && whole.isSigned()))) {
      return DataTypes.StringType;
    }
    return switch (field.asPrimitiveType().getPrimitiveTypeName()) {
      case INT32, INT64 -> DataTypes.LongType;
      case FLOAT, DOUBLE -> DataTypes.DoubleType;
      default -> DataTypes.StringType;
    };
  }

  private static Object value(Group record, String name) {
    if (!record.getType().containsField(name) || record.getFieldRepetitionCount(name) == 0) {
      return null;
    }
    Type field = record.getType().getType(name);
    if (!field.isPrimitive()) {
      return record.getGroup(name, 0).toString();
    }
    PrimitiveStringifier text = field.asPrimitiveType().stringifier();
    boolean plain = !sparkType(field).equals(DataTypes.StringType);
    return switch (field.asPrimitiveType().getPrimitiveTypeName()) {
      case INT32 ->
          plain
              ? (Object) (long) record.getInteger(name, 0)
              : text.stringify(record.getInteger(name, 0));
      case INT64 ->
          plain ? (Object) record.getLong(name, 0) : text.stringify(record.getLong(name, 0));
      case FLOAT -> (double) record.getFloat(name, 0);
      case DOUBLE -> record.getDouble(name, 0);
      case BOOLEAN -> text.stringify(record.getBoolean(name, 0));
      case INT96 -> text.stringify(record.getInt96(name, 0));
      case BINARY, FIXED_LEN_BYTE_ARRAY -> text.stringify(record.getBinary(name, 0));
    };
  }
}
