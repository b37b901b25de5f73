package irls.spark.io.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * One column of a row group, as one page in Parquet's plain encoding. Arrays are copied whole,
 * where the library's record writer makes five calls for each number.
 *
 * <p>A value's definition level is 0 if it is null, 1 if it is a number, a text or an empty list,
 * and 2 if it is an element of a list. Its repetition level is 1 if it continues a list.
 */
final class PlainPage {
  private final ColumnDescriptor column;
  private final ValuesWriter repetitions;
  private final ValuesWriter definitions;
  private ByteBuffer values = ByteBuffer.allocate(0);
  private int count;
  private int bits;

  PlainPage(ColumnDescriptor column) {
    this.column = column;
    this.repetitions = levels(1);
    this.definitions = levels(column.getMaxDefinitionLevel());
  }

  private static ValuesWriter levels(int most) {
    return new RunLengthBitPackingHybridValuesWriter(
        BytesUtils.getWidthFromMaxInt(most), 64, 1 << 20, new HeapByteBufferAllocator());
  }

  /** Adds a row's value, and returns the bytes that it takes. */
  int add(Object value) {
    int before = values.position();
    if (value instanceof double[] numbers) {
      room(Double.BYTES * numbers.length).asDoubleBuffer().put(numbers);
      addList(numbers.length);
    } else if (value instanceof int[] numbers) {
      room(Integer.BYTES * numbers.length).asIntBuffer().put(numbers);
      addList(numbers.length);
    } else {
      addLevels(0, value == null ? 0 : 1);
      if (value != null) {
        addSingle(value);
      }
    }
    return values.position() - before;
  }

  @SuppressWarnings("deprecation") // its successor would index the page by statistics that it lacks
  void writeTo(ParquetFileWriter out) throws IOException {
    BytesInput page =
        BytesInput.concat(
            column.getMaxRepetitionLevel() > 0 ? repetitions.getBytes() : BytesInput.empty(),
            definitions.getBytes(),
            BytesInput.from(values.array(), 0, values.position()));
    out.startColumn(column, count, CompressionCodecName.UNCOMPRESSED);
    out.writeDataPage(
        count,
        (int) page.size(),
        page,
        Statistics.getBuilderForReading(column.getPrimitiveType()).build(),
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
    out.endColumn();
  }

  private void addSingle(Object value) {
    switch (column.getPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> addBit((Boolean) value);
      case DOUBLE -> room(Double.BYTES).putDouble((Double) value);
      case INT32 -> room(Integer.BYTES).putInt(Integer.parseInt(value.toString()));
      case INT64 -> room(Long.BYTES).putLong(Long.parseLong(value.toString()));
      default -> {
        byte[] text = ((String) value).getBytes(UTF_8);
        room(Integer.BYTES + text.length).putInt(text.length).put(text);
      }
    }
  }

  private void addBit(boolean value) {
    if (bits % Byte.SIZE == 0) {
      room(1);
    }
    int last = values.position() - 1;
    values.put(last, (byte) (values.get(last) | (value ? 1 : 0) << (bits++ % Byte.SIZE)));
  }

  private void addList(int length) {
    addLevels(0, length == 0 ? 1 : 2);
    for (int at = 1; at < length; at++) {
      addLevels(1, 2);
    }
  }

  private void addLevels(int repetition, int definition) {
    repetitions.writeInteger(repetition);
    definitions.writeInteger(definition);
    count++;
  }

  /** Appends so many bytes, and returns them to be filled. */
  private ByteBuffer room(int bytes) {
    if (values.remaining() < bytes) {
      values = ByteBuffer.allocate(2 * (values.position() + bytes)).put(values.flip());
    }
    ByteBuffer added = values.slice().order(ByteOrder.LITTLE_ENDIAN);
    values.position(values.position() + bytes);
    return added;
  }
}
