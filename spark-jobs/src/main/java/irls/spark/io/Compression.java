package irls.spark.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import irls.core.solve.Require;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.TaggedInputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/**
 * Unpacks a file by its first bytes, since browsers unpack files and keep the name, and Hadoop's
 * formats differ from those of the tools with the same ending. Hadoop's own have no such bytes.
 */
final class Compression {
  private static final String ZIP = "zip";
  private static final int MAGIC_BYTES = 10;

  /** Hadoop's codecs write no more than this for an empty file. */
  private static final int EMPTY_BYTES = 8;

  private static final Map<String, String> MAGIC =
      Map.of(
          CompressorStreamFactory.GZIP,
          "\\x1f\\x8b",
          CompressorStreamFactory.ZSTANDARD,
          "\\x28\\xb5\\x2f\\xfd",
          CompressorStreamFactory.LZ4_FRAMED,
          "\\x04\\x22\\x4d\\x18",
          CompressorStreamFactory.BZIP2,
          "BZh\\d(1AY&SY|\\x17rE8P)",
          CompressorStreamFactory.XZ,
          "\\xfd7zXZ",
          CompressorStreamFactory.SNAPPY_FRAMED,
          "\\xff\\x06\\x00\\x00sNaPpY",
          ZIP,
          "PK\\x03\\x04");

  private Compression() {}

  /** Reads a few bytes of a stream that can be reset. */
  static boolean isUsed(InputStream in, Path path, Configuration hadoop) throws IOException {
    return format(in).isPresent() || codec(path, hadoop).isPresent();
  }

  /** Returns the contents. What cannot be decoded is {@link ReadFailures.Corrupt}. */
  static InputStream unpack(InputStream raw, InputFile file, Configuration hadoop)
      throws IOException {
    TaggedInputStream transport = new TaggedInputStream(raw);
    InputStream in = new BufferedInputStream(transport, InputFile.BUFFER);
    try {
      return new ProxyInputStream(decoder(in, file, hadoop)) {
        @Override
        protected void handleIOException(IOException e) throws IOException {
          throw blamed(e, transport);
        }
      };
    } catch (IOException e) {
      raw.close();
      throw blamed(e, transport);
    }
  }

  /** Refuses a workbook, or an archive that has more than one file. */
  static void requireOneFile(InputStream in, String name) throws IOException {
    if (format(in).filter(ZIP::equals).isEmpty()) {
      return;
    }
    List<String> files = new ArrayList<>();
    try (ZipInputStream zip = new ZipInputStream(in, ISO_8859_1)) {
      for (ZipEntry entry; files.size() < 5 && (entry = nextFile(zip)) != null; ) {
        files.add(entry.getName());
      }
    } catch (ZipException | EOFException e) {
      throw new ReadFailures.Corrupt(e);
    }
    Require.that(
        !files.isEmpty()
            && files.stream()
                .noneMatch(file -> file.matches("\\[Content_Types].xml|mimetype|xl/.*")),
        "%s: this is a workbook or an empty archive; save it as CSV",
        name);
    Require.that(
        files.size() == 1,
        "%s: the archive has several files (%s); unpack the one to read",
        name,
        String.join(", ", files));
  }

  private static InputStream decoder(InputStream in, InputFile file, Configuration hadoop)
      throws IOException {
    Optional<String> format = format(in);
    if (format.isEmpty()) {
      InputStream decoded =
          new BufferedInputStream(codec(file.path(), hadoop).orElseThrow().createInputStream(in));
      decoded.mark(1);
      if (decoded.read() < 0 && file.size() > EMPTY_BYTES) {
        throw new ReadFailures.Corrupt("its " + file.size() + " bytes unpack to nothing");
      }
      decoded.reset();
      return decoded;
    }
    if (format.get().equals(ZIP)) {
      ZipInputStream zip = new ZipInputStream(in, ISO_8859_1);
      nextFile(zip);
      return zip;
    }
    try {
      // The JDK's gzip may stop after the first of several members (JDK-7036144).
      return new CompressorStreamFactory(true).createCompressorInputStream(format.get(), in);
    } catch (CompressorException e) {
      throw new IOException(ExceptionUtils.getRootCause(e).getMessage(), e);
    }
  }

  private static IOException blamed(IOException failure, TaggedInputStream transport) {
    return ExceptionUtils.getThrowableList(failure).stream().anyMatch(transport::isCauseOf)
        ? failure
        : new ReadFailures.Corrupt(failure);
  }

  private static ZipEntry nextFile(ZipInputStream zip) throws IOException {
    ZipEntry entry = zip.getNextEntry();
    return entry != null
            && (entry.isDirectory() || entry.getName().matches("__MACOSX/.*|(.*/)?\\..*"))
        ? nextFile(zip)
        : entry;
  }

  private static Optional<String> format(InputStream in) throws IOException {
    in.mark(MAGIC_BYTES);
    String head = new String(in.readNBytes(MAGIC_BYTES), ISO_8859_1);
    in.reset();
    return MAGIC.keySet().stream()
        .filter(format -> head.matches("(?s)" + MAGIC.get(format) + ".*"))
        .findFirst();
  }

  private static Optional<CompressionCodec> codec(Path path, Configuration hadoop) {
    boolean hasMagic = path.getName().matches(".*\\.(gz|bz2|zst)");
    return hasMagic
        ? Optional.empty()
        : Optional.ofNullable(new CompressionCodecFactory(hadoop).getCodec(path));
  }
}
