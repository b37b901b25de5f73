package irls.spark.io.result;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import irls.spark.io.Cursors;
import irls.spark.io.Frames;
import irls.spark.io.Numbers;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.SparkRows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/**
 * Writes a table as CSV that a spreadsheet can open safely. Without headings it has no line for
 * them.
 */
final class CsvOutput {
  private CsvOutput() {}

  static void write(Folder file, List<String> headings, Pieces rows) {
    file.parent()
        .write(
            file.path().getName(),
            out -> {
              CsvWriter csv = new CsvWriter(out, settings());
              if (!headings.isEmpty()) {
                csv.writeRow(headings.stream().map(CsvOutput::inert).toArray());
              }
              rows.forEach(row -> csv.writeRow(cells(row)));
              csv.flush();
            });
  }

  /** Lets Spark write the lines, and joins its files. */
  static void write(Folder file, List<String> headings, SparkRows table) {
    Folder parts = file.parent().child("_" + file.path().getName());
    JavaRDD<String> lines =
        printable(table)
            .rdd()
            .mapPartitions(
                rows -> {
                  CsvWriter csv = new CsvWriter(settings());
                  return Cursors.stream(rows)
                      .map(row -> csv.writeRowToString(cells(row)))
                      .iterator();
                });
    table
        .spark()
        .createDataset(lines.rdd(), Encoders.STRING())
        .write()
        .option("compression", "none")
        .text(parts.path().toString());
    write(parts.child("head"), headings, Pieces.of(table.schema(), List.of()));
    file.join(parts.dataFiles());
    parts.delete();
  }

  private static SparkRows printable(SparkRows table) {
    return ParquetTypes.arePlain(table.schema())
        ? table
        : SparkRows.of(
            table
                .frame()
                .select(
                    Stream.of(table.schema().fields())
                        .map(field -> Frames.text(Frames.column(field.name()), field.dataType()))
                        .toArray(Column[]::new)));
  }

  private static CsvWriterSettings settings() {
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.setSkipEmptyLines(false);
    settings.trimValues(false);
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers('\r', '\t', ';');
    return settings;
  }

  private static Object[] cells(Row row) {
    Object[] cells = new Object[row.size()];
    Arrays.setAll(cells, c -> row.get(c) instanceof String text ? inert(text) : row.get(c));
    return cells;
  }

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  private static String inert(String text) {
    boolean formula =
        !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 && !Numbers.isNumber(text);
    return formula ? "'" + text : text;
  }
}
