package irls.spark.completion.engine;

import irls.core.linalg.Matrix;
import irls.spark.io.Boxed;
import java.io.ByteArrayInputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.commons.lang3.SerializationUtils;

/**
 * A message between blocks as bytes: its sender, and then a matrix as it is, or anything else in
 * Java's serial form.
 */
final class Wire {
  private static final int HEAD = 3 * Integer.BYTES;
  private static final int NO_MATRIX = -1;

  private Wire() {}

  @SuppressWarnings("ByteBufferBackingArray") // the buffer wraps a whole new array
  static byte[] encode(int sender, Object message) {
    if (message instanceof Matrix matrix) {
      ByteBuffer bytes =
          head(
              sender,
              matrix.rows(),
              matrix.columns(),
              Math.multiplyExact(Double.BYTES, matrix.data().length));
      bytes.asDoubleBuffer().put(matrix.data());
      return bytes.array();
    }
    byte[] serial = SerializationUtils.serialize((Serializable) message);
    return head(sender, NO_MATRIX, 0, serial.length).put(serial).array();
  }

  static int sender(byte[] encoded) {
    return view(encoded).getInt();
  }

  static Object message(byte[] encoded) {
    ByteBuffer bytes = view(encoded).position(Integer.BYTES);
    int rows = bytes.getInt();
    int columns = bytes.getInt();
    if (rows == NO_MATRIX) {
      return Boxed.deserialize(new ByteArrayInputStream(encoded, HEAD, encoded.length - HEAD));
    }
    Matrix matrix = Matrix.zeros(rows, columns);
    bytes.asDoubleBuffer().get(matrix.data());
    return matrix;
  }

  private static ByteBuffer head(int sender, int rows, int columns, int bytes) {
    return view(new byte[Math.addExact(HEAD, bytes)]).putInt(sender).putInt(rows).putInt(columns);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
