package irls.spark.completion.engine;

import irls.core.linalg.FloatTable;
import irls.core.linalg.Matrix;
import irls.spark.io.Boxed;
import java.io.ByteArrayInputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.commons.io.output.ByteArrayOutputStream;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Encodes a message between blocks. A header has the sender, the kind and the shape. Matrices
 * follow as raw numbers, and anything else in Java's serial form.
 */
final class Wire {
  private static final int HEAD = 4 * Integer.BYTES;
  private static final int DOUBLES = 0;
  private static final int FLOATS = 1;
  private static final int SERIAL = 2;

  private Wire() {}

  @SuppressWarnings("ByteBufferBackingArray") // the buffer wraps a whole new array
  static byte[] encode(int sender, Object message) {
    if (message instanceof Matrix matrix) {
      ByteBuffer bytes = head(sender, DOUBLES, matrix.rows(), matrix.columns(), Double.BYTES);
      bytes.asDoubleBuffer().put(matrix.data());
      return bytes.array();
    }
    if (message instanceof FloatTable table) {
      ByteBuffer bytes = head(sender, FLOATS, table.rows(), table.width(), Float.BYTES);
      bytes.asFloatBuffer().put(table.data());
      return bytes.array();
    }
    // Unlike the JDK's stream, this one does not copy its contents as it grows.
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(head(sender, SERIAL, 0, 0, 0).array(), 0, HEAD);
    SerializationUtils.serialize((Serializable) message, bytes);
    return bytes.toByteArray();
  }

  static int sender(byte[] encoded) {
    return view(encoded).getInt();
  }

  static Object message(byte[] encoded) {
    ByteBuffer bytes = view(encoded).position(Integer.BYTES);
    int kind = bytes.getInt();
    int rows = bytes.getInt();
    int columns = bytes.getInt();
    if (kind == DOUBLES) {
      Matrix matrix = Matrix.zeros(rows, columns);
      bytes.asDoubleBuffer().get(matrix.data());
      return matrix;
    }
    if (kind == FLOATS) {
      FloatTable table = new FloatTable(rows, columns);
      bytes.asFloatBuffer().get(table.data());
      return table;
    }
    return Boxed.deserialize(new ByteArrayInputStream(encoded, HEAD, encoded.length - HEAD));
  }

  private static ByteBuffer head(int sender, int kind, int rows, int columns, int bytesOfEach) {
    return view(new byte[Math.toIntExact(HEAD + (long) rows * columns * bytesOfEach)])
        .putInt(sender)
        .putInt(kind)
        .putInt(rows)
        .putInt(columns);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
