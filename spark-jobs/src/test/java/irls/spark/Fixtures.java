package irls.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import irls.core.completion.Entries;
import irls.spark.io.Boxed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import scala.collection.JavaConverters;

/** One real Spark session for all tests, and their files. */
public final class Fixtures {
  public static final Path ROOT = Path.of(System.getProperty("repository.root"));

  /** Six ratings in three rows and three columns. */
  public static final String SMALL = "1,1,5\n1,2,3\n2,1,4\n2,3,1\n3,2,2\n3,3,5\n";

  private Fixtures() {}

  public static SparkSession spark() {
    return builder().getOrCreate();
  }

  public static SparkSession.Builder builder() {
    return SparkSession.builder()
        .master("local[2,2]") // a failed task is tried again, as on a cluster
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 2)
        // On tables this small, compiling a query takes longer than running it. The launcher's
        // tests compile theirs.
        .config("spark.sql.codegen.wholeStage", false)
        .config("spark.sql.adaptive.enabled", false);
  }

  /** Spark removes a broadcast in the background, so this waits for up to ten seconds. */
  public static void assertNoBroadcastRemains() throws InterruptedException {
    for (int waited = 0; waited < 100 && !ourBroadcasts().isEmpty(); waited++) {
      Thread.sleep(100);
    }
    assertThat(ourBroadcasts()).isEmpty();
  }

  /** Returns the broadcasts that hold one of our values; Spark's own hold its tasks. */
  @SuppressWarnings("deprecation") // its successor is not in Scala 2.12
  public static List<BlockId> ourBroadcasts() {
    BlockManager blocks = SparkEnv.get().blockManager();
    List<BlockId> ids =
        JavaConverters.seqAsJavaList(
            blocks.getMatchingBlockIds(id -> id.name().matches("broadcast_\\d+")));
    return ids.stream()
        .filter(
            id ->
                blocks.memoryStore().getValues(id).exists(values -> values.next() instanceof Boxed))
        .toList();
  }

  /** Returns a path among the public data sets, or skips the test where they are absent. */
  public static Path publicData(String name) {
    String folder = System.getenv("IRLS_DATA");
    Path path =
        (folder == null ? ROOT.resolve("../shared/data") : Path.of(folder))
            .resolve(name)
            .normalize();
    assumeTrue(
        Files.exists(path), "needs the public data set " + name + "; set IRLS_DATA to its folder");
    return path;
  }

  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String csv(Entries entries) {
    return IntStream.range(0, entries.size())
        .mapToObj(e -> entries.row(e) + "," + entries.column(e) + "," + entries.value(e) + "\n")
        .collect(Collectors.joining());
  }
}
