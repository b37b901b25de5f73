package irls.spark.io.result;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import irls.spark.io.Frames;
import irls.spark.io.Numbers;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes a table as CSV that a spreadsheet can open safely. */
final class CsvOutput {
  private CsvOutput() {}

  /** Writes no line of headings if there are none. */
  static void write(Dataset<Row> table, List<String> headings, Writer out) {
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.setSkipEmptyLines(false);
    settings.trimValues(false);
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers('\r', '\t', ';');
    settings.setMaxColumns(table.columns().length);
    CsvWriter csv = new CsvWriter(out, settings);
    if (!headings.isEmpty()) {
      csv.writeRow(headings.stream().map(CsvOutput::inert).toArray());
    }
    table
        .select(
            Arrays.stream(table.columns())
                .map(
                    name -> Frames.text(Frames.column(name), table.schema().apply(name).dataType()))
                .toArray(Column[]::new))
        .toLocalIterator()
        .forEachRemaining(
            row ->
                csv.writeRow(
                    IntStream.range(0, row.size())
                        .mapToObj(c -> inert(row.getString(c)))
                        .toArray()));
    csv.flush();
  }

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  private static String inert(String text) {
    boolean formula =
        text != null
            && !text.isEmpty()
            && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
            && !Numbers.isNumber(text);
    return formula ? "'" + text : text;
  }
}
