package irls.spark;

import irls.spark.io.Locations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Parquet files as other tools than Spark write them. */
public final class ParquetWriting {
  private ParquetWriting() {}

  /** Takes the fields as Parquet declares them, and what fills each row by its number. */
  public static Path write(Path file, String fields, int rows, ObjIntConsumer<Group> fill) {
    return write(file, fields, Map.of(), rows, fill);
  }

  /** Does the same, with some keys in the footer. */
  public static Path write(
      Path file, String fields, Map<String, String> footer, int rows, ObjIntConsumer<Group> fill) {
    MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
    try (var out =
        ExampleParquetWriter.builder(Locations.path(file.toString()))
            .withConf(ObjectStore.hadoop())
            .withType(schema)
            .withExtraMetaData(footer)
            .build()) {
      for (int row = 0; row < rows; row++) {
        Group record = new SimpleGroup(schema);
        fill.accept(record, row);
        out.write(record);
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
