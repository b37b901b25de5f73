package irls.spark.io.result;

import irls.core.completion.blocks.Blocks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.api.WriteSupport.WriteContext;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Writes rows as Parquet without Spark, whose planning and conversions take longer than the
 * writing. A column holds text, a number, or a primitive array of numbers; a whole number may be
 * given as text.
 */
public final class ParquetFiles {
  private static final String UNFINISHED = "_temporary";

  private ParquetFiles() {}

  public static void write(Folder table, StructType schema, List<Row> rows) {
    writeFile(table.child(part(0)), schema, rows);
  }

  /**
   * Lets each block write a file. A task may run twice, so the driver moves in the files that it is
   * told of.
   */
  public static void write(
      Folder table, StructType schema, Blocks<Integer> positions, Blocks<List<Row>> rows) {
    Folder unfinished = table.child(UNFINISHED);
    FolderAddress address = FolderAddress.of(unfinished);
    unfinished.create();
    List<String> files =
        positions
            .zip(
                rows,
                (position, block) -> {
                  String name = position + "-" + UUID.randomUUID();
                  writeFile(address.open().child(name), schema, block);
                  return name;
                })
            .collect();
    for (int position = 0; position < files.size(); position++) {
      unfinished.child(files.get(position)).moveTo(table.child(part(position)));
    }
    unfinished.delete();
  }

  private static String part(int position) {
    return String.format(Locale.ROOT, "part-%05d.parquet", position);
  }

  /**
   * Most of the bytes are doubles, on which dictionaries and compression cost much and save
   * nothing.
   */
  private static void writeFile(Folder file, StructType schema, List<Row> rows) {
    try (ParquetWriter<Row> out =
        new Builder(file, schema)
            .withConf(file.hadoop())
            .withDictionaryEncoding(false)
            .withRowGroupSize(32L << 20)
            .build()) {
      for (Row row : rows) {
        out.write(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": " + e.getMessage(), e);
    }
  }

  private static Type column(String name, DataType type, Type.Repetition repetition) {
    if (type instanceof ArrayType array) {
      return Types.list(repetition)
          .element(column("element", array.elementType(), Type.Repetition.REQUIRED))
          .named(name);
    }
    return switch (type.typeName()) {
      case "integer" -> Types.primitive(PrimitiveTypeName.INT32, repetition).named(name);
      case "long" -> Types.primitive(PrimitiveTypeName.INT64, repetition).named(name);
      case "double" -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition).named(name);
      case "string" ->
          Types.primitive(PrimitiveTypeName.BINARY, repetition)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
      default -> throw new IllegalArgumentException("cannot write " + type);
    };
  }

  private static final class Builder extends ParquetWriter.Builder<Row, Builder> {
    private final StructType schema;

    Builder(Folder file, StructType schema) throws IOException {
      super(HadoopOutputFile.fromPath(file.path(), file.hadoop()));
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // its successor is not in Spark 3.5
    protected WriteSupport<Row> getWriteSupport(Configuration hadoop) {
      return new Rows(schema.fields());
    }
  }

  private static final class Rows extends WriteSupport<Row> {
    private final StructField[] fields;
    private RecordConsumer out;

    Rows(StructField[] fields) {
      this.fields = fields;
    }

    @Override
    @SuppressWarnings("deprecation") // likewise
    public WriteContext init(Configuration hadoop) {
      return new WriteContext(
          new MessageType(
              "table",
              Stream.of(fields)
                  .map(field -> column(field.name(), field.dataType(), Type.Repetition.OPTIONAL))
                  .toList()),
          Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      out = consumer;
    }

    @Override
    public void write(Row row) {
      out.startMessage();
      for (int c = 0; c < fields.length; c++) {
        if (row.get(c) != null) {
          out.startField(fields[c].name(), c);
          value(row.get(c), fields[c].dataType());
          out.endField(fields[c].name(), c);
        }
      }
      out.endMessage();
    }

    private void value(Object value, DataType type) {
      if (value instanceof double[] numbers) {
        list(numbers.length, at -> out.addDouble(numbers[at]));
      } else if (value instanceof int[] numbers) {
        list(numbers.length, at -> out.addInteger(numbers[at]));
      } else if (type.equals(DataTypes.DoubleType)) {
        out.addDouble((Double) value);
      } else if (type.equals(DataTypes.IntegerType)) {
        out.addInteger(Integer.parseInt(value.toString()));
      } else if (type.equals(DataTypes.LongType)) {
        out.addLong(Long.parseLong(value.toString()));
      } else {
        out.addBinary(Binary.fromString((String) value));
      }
    }

    private void list(int length, IntConsumer element) {
      out.startGroup();
      if (length > 0) {
        out.startField("list", 0);
        for (int at = 0; at < length; at++) {
          out.startGroup();
          out.startField("element", 0);
          element.accept(at);
          out.endField("element", 0);
          out.endGroup();
        }
        out.endField("list", 0);
      }
      out.endGroup();
    }
  }
}
