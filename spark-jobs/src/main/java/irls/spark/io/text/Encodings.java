package irls.spark.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the encodings that people save text in from the first bytes of a file. */
public final class Encodings {
  /** The guess for bytes that are not Unicode. No file says which code page it is in. */
  static final Charset WESTERN = Charset.forName("windows-1252");

  private static final Charset JAPANESE = Charset.forName("Shift_JIS");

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

  /** Returns the likeliest other encoding in which some bytes are text. */
  static Optional<String> suggestion(byte[] sample, Charset other) {
    String lines = new String(sample, StandardCharsets.ISO_8859_1);
    // Digits and delimiters would drown the few letters, and the last line may be cut.
    byte[] words =
        lines
            .substring(0, lines.contains("\n") ? lines.lastIndexOf('\n') : lines.length())
            .lines()
            .filter(line -> line.chars().anyMatch(c -> c > 0x7f))
            .collect(Collectors.joining(" "))
            .replaceAll("[\\x00-\\x2f]+\\d*", " ")
            .getBytes(StandardCharsets.ISO_8859_1);
    boolean kana =
        decodes(words, JAPANESE)
            && new String(words, JAPANESE).matches("(?s).*[\u3041-\u30f6]{2}.*");
    return Stream.of(
            kana ? Stream.of("Shift_JIS") : Stream.<String>empty(),
            detected(words),
            Stream.of("Shift_JIS", WESTERN.name()))
        .flatMap(names -> names)
        .map(name -> name.equals("ISO-8859-1") ? WESTERN.name() : name)
        .filter(
            name ->
                Charset.isSupported(name)
                    && !name.startsWith("UTF")
                    && decodes(words, Charset.forName(name)))
        .findFirst()
        .filter(name -> !name.equals(other.name()));
  }

  private static Stream<String> detected(byte[] words) {
    try {
      return Stream.of(new CharsetDetector().setText(words).detectAll())
          .map(match -> match.getName());
    } catch (NoClassDefFoundError notInSpark3) {
      return Stream.empty();
    }
  }

  private static boolean decodes(byte[] bytes, Charset charset) {
    return new String(bytes, charset).indexOf('\ufffd') < 0;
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
