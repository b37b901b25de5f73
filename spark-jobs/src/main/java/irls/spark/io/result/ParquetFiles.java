package irls.spark.io.result;

import irls.spark.io.rows.Pieces;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.Failable;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Writes a table that the driver holds or streams, with Parquet's own writer, so that a small job
 * need not start Spark. Its types are those of {@link ParquetTypes}, and a list is a primitive
 * array.
 */
public final class ParquetFiles {
  /** A reader holds one row group at a time. */
  private static final long GROUP_BYTES = 16 << 20;

  /** Schedulers wait for this mark, which Spark leaves too. */
  private static final String SUCCESS = "_SUCCESS";

  private ParquetFiles() {}

  public static void write(Folder table, StructType schema, List<Row> rows) {
    write(table, Pieces.of(schema, rows));
  }

  /** Each core writes a file of a large table. The names are in the order of the rows. */
  public static void write(Folder table, Pieces rows) {
    // With names of their own, a reader of an earlier result cannot take these files for that
    // one's.
    UUID own = UUID.randomUUID();
    long files =
        Math.min(Runtime.getRuntime().availableProcessors(), 1 + rows.bytes() / GROUP_BYTES);
    rows.joined((int) files)
        .parts(
            (part, some) ->
                writeFile(
                    table.child(String.format(Locale.ROOT, "part-%05d-%s.parquet", part, own)),
                    rows.schema(),
                    some));
    table.child(SUCCESS).createFile();
  }

  private static Folder writeFile(Folder file, StructType schema, Stream<Row> rows) {
    try (ParquetWriter<Row> out =
        new Builder(file, ParquetTypes.of(schema))
            .withConf(file.hadoop())
            .withRowGroupSize(GROUP_BYTES)
            .withDictionaryEncoding(false)
            // Lists are mostly factors, on which compression costs much and saves nothing.
            .withCompressionCodec(
                ParquetTypes.arePlain(schema)
                    ? CompressionCodecName.SNAPPY
                    : CompressionCodecName.UNCOMPRESSED)
            .build()) {
      rows.forEachOrdered(Failable.asConsumer(out::write));
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": " + e.getMessage(), e);
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Row, Builder> {
    private final MessageType columns;

    Builder(Folder file, MessageType columns) {
      super(new ParquetFile(file));
      this.columns = columns;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // its successor is not in Spark 3.5's Parquet
    protected WriteSupport<Row> getWriteSupport(Configuration hadoop) {
      return new ParquetRows(columns);
    }
  }
}
