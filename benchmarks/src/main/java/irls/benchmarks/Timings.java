package irls.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/** The seconds that the repeats of one fit took in a JVM of its own; the first found it cold. */
record Timings(String name, double[] seconds) {
  private static final String MARK = "seconds ";

  /** Runs a class whose {@code main} calls {@link #report} for each repeat. */
  static Timings of(String name, List<String> jvmOptions, Class<?> main, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> lines;
    try (BufferedReader output = process.inputReader()) {
      lines = output.lines().toList();
    }
    if (process.waitFor() != 0) {
      throw new IOException(name + " failed:\n" + String.join("\n", lines));
    }
    return new Timings(
        name,
        lines.stream()
            .filter(line -> line.startsWith(MARK))
            .mapToDouble(line -> Double.parseDouble(line.substring(MARK.length())))
            .toArray());
  }

  static void report(Runnable fit) {
    System.gc();
    long start = System.nanoTime();
    fit.run();
    System.out.println(MARK + (System.nanoTime() - start) / 1e9);
  }

  double cold() {
    return seconds[0];
  }

  double warm() {
    return StatUtils.percentile(seconds, 1, seconds.length - 1, 50);
  }
}
