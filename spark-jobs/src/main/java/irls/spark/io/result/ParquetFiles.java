package irls.spark.io.result;

import irls.core.completion.blocks.Blocks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Writes rows as Parquet without Spark, whose planning and conversions take longer than the
 * writing. A column holds text, a flag, a number, or a primitive array of numbers; a whole number
 * may be given as text.
 */
public final class ParquetFiles {
  private static final String UNFINISHED = "_temporary";
  private static final int GROUP_BYTES = 4 << 20;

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
    MessageType columns =
        new MessageType(
            "table",
            Stream.of(schema.fields())
                .map(field -> column(field.name(), field.dataType(), Type.Repetition.OPTIONAL))
                .toList());
    try {
      ParquetFileWriter out =
          new ParquetFileWriter(
              HadoopOutputFile.fromPath(file.path(), file.hadoop()),
              columns,
              ParquetFileWriter.Mode.CREATE,
              GROUP_BYTES,
              0,
              Integer.MAX_VALUE,
              Integer.MAX_VALUE,
              false);
      out.start();
      for (int next = 0; next < rows.size(); ) {
        List<PlainPage> pages = columns.getColumns().stream().map(PlainPage::new).toList();
        int first = next;
        for (long bytes = 0; next < rows.size() && bytes < GROUP_BYTES; next++) {
          for (int c = 0; c < pages.size(); c++) {
            bytes += pages.get(c).add(rows.get(next).get(c));
          }
        }
        out.startBlock((long) next - first);
        for (PlainPage page : pages) {
          page.writeTo(out);
        }
        out.endBlock();
      }
      out.end(Map.of());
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
      case "boolean" -> Types.primitive(PrimitiveTypeName.BOOLEAN, repetition).named(name);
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
}
