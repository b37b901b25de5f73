package irls.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code variational} to convergence against 10 iterations of MLlib's ALS at its fastest. */
@Command(name = "als", description = "Times variational against a 10-iteration MLlib ALS fit.")
final class AgainstAls implements Callable<Integer> {
  @Parameters(
      paramLabel = "RATINGS",
      description = "CSV with a header: integer user, integer item, rating.")
  private String ratings;

  @Option(names = "--master", defaultValue = "local[2]")
  private String master;

  @Option(names = "--rank", defaultValue = "32")
  private int rank;

  @Option(names = "--warm", defaultValue = "3", description = "Fits after the first in each JVM.")
  private int warm;

  @Option(names = "--als-blocks", defaultValue = "2,4,10", split = ",")
  private List<Integer> alsBlocks;

  @Override
  public Integer call() throws IOException, InterruptedException {
    System.out.printf("%-32s %8s %8s%n", "seconds", "cold", "warm");
    Timings ours = time("variational", "openblas", 0);
    List<Timings> peers = new ArrayList<>();
    for (String blas : List.of("java", "openblas")) {
      for (int blocks : alsBlocks) {
        peers.add(time("ALS, " + blas + " BLAS, " + blocks + " blocks", blas, blocks));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%-32s %8.2f %8.2f%n",
        "fastest ALS / variational",
        peers.stream().mapToDouble(Timings::cold).min().orElseThrow() / ours.cold(),
        peers.stream().mapToDouble(Timings::warm).min().orElseThrow() / ours.warm());
    return 0;
  }

  private Timings time(String name, String blas, int blocks)
      throws IOException, InterruptedException {
    Timings timings =
        Timings.of(
            name,
            List.of("-Dirls.blas=" + blas),
            SparkFit.class,
            List.of(ratings, master, "" + rank, "" + (1 + Math.max(warm, 1)), "" + blocks));
    System.out.printf(Locale.ROOT, "%-32s %8.2f %8.2f%n", name, timings.cold(), timings.warm());
    return timings;
  }
}
