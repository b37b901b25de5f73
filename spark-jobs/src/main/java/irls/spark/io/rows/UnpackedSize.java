package irls.spark.io.rows;

import irls.spark.io.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Measures files by unpacking them. No estimate is safe: repetitive text shrinks a thousandfold,
 * and the start of a file says little about the rest.
 */
public record UnpackedSize(
    List<InputFile> compressed, long plainBytes, SerializableConfiguration hadoop)
    implements Pieces.Measure {
  public static <T> UnpackedSize of(
      List<T> items,
      Function<T, InputFile> file,
      Predicate<T> isCompressed,
      SerializableConfiguration hadoop) {
    return new UnpackedSize(
        items.stream().filter(isCompressed).map(file).toList(),
        items.stream().filter(isCompressed.negate()).map(file).mapToLong(InputFile::size).sum(),
        hadoop);
  }

  @Override
  public long bytesUpTo(long limit) {
    AtomicLong total = new AtomicLong(plainBytes);
    compressed.parallelStream()
        .filter(file -> total.get() <= limit)
        .forEach(file -> count(file, total, limit));
    return total.get();
  }

  private void count(InputFile file, AtomicLong total, long limit) {
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = file.open(hadoop.value())) {
      for (int read; total.get() <= limit && (read = in.read(buffer)) >= 0; ) {
        total.addAndGet(read);
      }
    } catch (IOException ignored) {
      // The reader of the rows meets the same damage, and can name its line.
    }
  }
}
