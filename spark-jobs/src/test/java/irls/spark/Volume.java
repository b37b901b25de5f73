package irls.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.lang3.function.Failable;

/** A file system in memory, mounted on a test's folder. A test that may not mount is skipped. */
public record Volume(Path path) implements AutoCloseable {
  public static Volume at(Path folder, String options) throws IOException {
    Files.createDirectories(folder);
    Optional<String> failure = run("mount", "-t", "tmpfs", "-o", options, "tmpfs", "" + folder);
    assumeTrue(failure.isEmpty(), () -> "needs the right to mount a tmpfs: " + failure.get());
    return new Volume(folder);
  }

  public void remount(String options) {
    assertThat(run("mount", "-o", "remount," + options, "" + path)).isEmpty();
  }

  @Override
  public void close() {
    // Spark may still have a file open after a failed task.
    assertThat(run("umount", "--lazy", "" + path)).isEmpty();
  }

  private static Optional<String> run(String... command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String said = new String(process.getInputStream().readAllBytes(), UTF_8);
      return Failable.getAsInt(process::waitFor) == 0 ? Optional.empty() : Optional.of(said);
    } catch (IOException e) {
      return Optional.of(e.toString());
    }
  }
}
