package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** {@code scripts/irls} as a real process, started in a folder outside the checkout. */
record Launcher(Process process, Path outFile, Path errFile) implements AutoCloseable {

  static Launcher start(Path folder, Object... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(List.of(Fixtures.ROOT.resolve("scripts/irls").toString()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    return new Launcher(
        builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
  }

  static Launcher run(int status, Path folder, Object... arguments)
      throws IOException, InterruptedException {
    try (Launcher launcher = start(folder, arguments)) {
      assertThat(launcher.process.waitFor(5, TimeUnit.MINUTES)).as("ends").isTrue();
      assertThat(launcher.process.exitValue()).as(launcher.err()).isEqualTo(status);
      return launcher;
    }
  }

  String out() throws IOException {
    return Files.readString(outFile);
  }

  String err() throws IOException {
    return Files.readString(errFile);
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }
}
