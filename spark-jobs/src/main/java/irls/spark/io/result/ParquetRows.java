package irls.spark.io.result;

import java.util.Map;
import java.util.function.IntConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.Row;

/** Hands the cells of a row to Parquet's writer. */
final class ParquetRows extends WriteSupport<Row> {
  private final MessageType columns;
  private RecordConsumer out;

  ParquetRows(MessageType columns) {
    this.columns = columns;
  }

  @Override
  @SuppressWarnings("deprecation") // its successor is not in Spark 3.5's Parquet
  public WriteContext init(Configuration hadoop) {
    return new WriteContext(columns, Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    out = consumer;
  }

  @Override
  public void write(Row row) {
    out.startMessage();
    for (int c = 0; c < row.size(); c++) {
      if (!row.isNullAt(c)) {
        out.startField(columns.getFieldName(c), c);
        add(row.get(c));
        out.endField(columns.getFieldName(c), c);
      }
    }
    out.endMessage();
  }

  private void add(Object cell) {
    if (cell instanceof double[] numbers) {
      addList(numbers.length, at -> out.addDouble(numbers[at]));
    } else if (cell instanceof int[] numbers) {
      addList(numbers.length, at -> out.addInteger(numbers[at]));
    } else if (cell instanceof Double number) {
      out.addDouble(number);
    } else if (cell instanceof Float number) {
      out.addFloat(number);
    } else if (cell instanceof Long number) {
      out.addLong(number);
    } else if (cell instanceof Integer number) {
      out.addInteger(number);
    } else if (cell instanceof Boolean flag) {
      out.addBoolean(flag);
    } else {
      out.addBinary(Binary.fromString((String) cell));
    }
  }

  private void addList(int length, IntConsumer element) {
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
