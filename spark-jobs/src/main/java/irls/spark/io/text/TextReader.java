package irls.spark.io.text;

import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowView;
import irls.spark.io.table.Field;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Reads some fields of the parts of a text table. The parts travel with it, out of reach of
 * whichever serializer the cluster has chosen.
 */
record TextReader(
    List<TextPart> parts, List<Field> fields, boolean skipsTotals, SerializableConfiguration hadoop)
    implements Pieces.Reader {
  @Override
  public Stream<Row> open(int piece) {
    return TextRows.of(parts.get(piece), fields, 0, skipsTotals, hadoop.value());
  }

  @Override
  public void scan(int piece, Consumer<RowView> action) {
    PlainLines plain = new PlainLines(parts.get(piece), fields);
    if (skipsTotals || !plain.scan(hadoop.value(), action)) {
      try (Stream<Row> rest =
          TextRows.of(parts.get(piece), fields, plain.linesDone(), skipsTotals, hadoop.value())) {
        rest.forEach(row -> action.accept(RowView.of(row)));
      }
    }
  }
}
