package irls.spark.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** Tells the encodings that people save text in from the first bytes of a file. */
public final class Encodings {
  /** The guess for bytes that are not Unicode. No file says which code page it is in. */
  static final Charset WESTERN = Charset.forName("windows-1252");

  private Encodings() {}

  public static Charset detect(byte[] head) {
    int first = head.length < 2 ? 0 : (head[0] & 0xff) << 8 | (head[1] & 0xff);
    if (first == 0xfffe || mostlyZero(head, 1)) {
      return mostlyZero(head, 0) ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    if (first == 0xfeff || mostlyZero(head, 0)) {
      return UTF_16BE;
    }
    boolean isUtf8 =
        !UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
            .isError();
    // Damaged UTF-8 is still UTF-8: a code page would garble all its other letters.
    boolean hasUtf8 =
        new String(head, UTF_8).chars().filter(c -> c > 0x7f).map(c -> c == 0xfffd ? -1 : 1).sum()
            > 0;
    return isUtf8 || hasUtf8 || first == 0xefbb ? UTF_8 : WESTERN;
  }

  /** Digits and Latin letters in UTF-16 have a zero in every other byte. */
  private static boolean mostlyZero(byte[] head, int parity) {
    int zeros = 0;
    for (int i = parity; i < head.length; i += 2) {
      zeros += head[i] == 0 ? 1 : 0;
    }
    return zeros > head.length / 5;
  }
}
