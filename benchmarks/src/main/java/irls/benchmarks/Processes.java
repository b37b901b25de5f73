package irls.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs one contender at a time, in a process of its own. */
final class Processes {
  static final Path HOME = Path.of(System.getenv("IRLS_BENCHMARKS"));

  private Processes() {}

  /** Runs a class with this JVM's options and some more, which are separated by spaces. */
  static Figures java(String options, Class<?> main, Object... arguments) {
    List<Object> command =
        new ArrayList<>(List.of(Path.of(System.getProperty("java.home"), "bin", "java")));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return run(Stream.concat(command.stream(), Stream.of(arguments)).toArray());
  }

  /** Runs a script of {@code peers}, with IRLS_PYTHON or in an environment that is made for it. */
  static Figures python(String script, Object... arguments) {
    Path environment = HOME.resolve("target/venv");
    String python =
        System.getenv().getOrDefault("IRLS_PYTHON", environment.resolve("bin/python").toString());
    if (System.getenv("IRLS_PYTHON") == null) {
      if (!Files.exists(environment)) {
        run("python3", "-m", "venv", environment);
      }
      run(python, "-m", "pip", "install", "--quiet", "-r", HOME.resolve("peers/requirements.txt"));
    }
    return run(
        Stream.concat(Stream.of(python, HOME.resolve("peers/" + script)), Stream.of(arguments))
            .toArray());
  }

  private static Figures run(Object... command) {
    try {
      Process process =
          new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
              .redirectErrorStream(true)
              .start();
      List<String> lines;
      try (BufferedReader output = process.inputReader()) {
        lines = output.lines().toList();
      }
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(
            "a contender failed:\n"
                + String.join("\n", lines.subList(Math.max(0, lines.size() - 60), lines.size())));
      }
      return new Figures(lines);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
