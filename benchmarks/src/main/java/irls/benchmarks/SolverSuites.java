package irls.benchmarks;

import static irls.benchmarks.Figures.print;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The comparisons of hm-irls, of studies and of nonlinear fits. */
record SolverSuites(int repeats) {
  /** The smoothing at which the error on unseen entries, which is printed, has passed 1e-6. */
  private static final double TOLERANCE = 1e-8;

  private static final int TRIALS = 40;

  private static Path illConditioned() {
    return Data.exact(20_000, 5_000, 10, 1e3, 37.485);
  }

  void exact() {
    Als als = Als.fastest(illConditioned(), 10);
    Figures peer = als.fit(10, 100, 1e-6, false, repeats);
    peer.show("%s, 100 iterations, error %.1e".formatted(als, peer.median("rmse")));
    show(new Ours(illConditioned(), "hm-irls", 10, 4).fitTo(TOLERANCE, repeats), "hm-irls")
        .showLeadOver(peer);
  }

  void tall() {
    double[] pass =
        List.of(100_000, 1_000_000).stream()
            .mapToDouble(
                rows ->
                    show(
                            new Ours(Data.exact(rows, 10_000, 5, 10, 25), "hm-irls", 5, 8)
                                .fitTo(TOLERANCE, 1),
                            rows + " rows")
                        .median("pass"))
            .toArray();
    print(
        "  a pass takes %.3f s and %.3f s: %.2f times as long",
        pass[0], pass[1], pass[1] / pass[0]);
  }

  void trial(Path reference) {
    Path shared = Processes.HOME.resolve("target/data/arrays");
    Figures peer = Processes.python("numpy_trials.py", reference, shared, TRIALS);
    Figures ours = Processes.java("-Xmx1g", OnThreads.class, shared, TRIALS);
    for (Figures each : List.of(peer, ours)) {
      long recovered = Arrays.stream(each.all("error")).filter(error -> error < 1e-6).count();
      print(
          "  %-7s %d of %d below 1e-6; first trial %.4f s, median of the rest %.4f s",
          each.equals(peer) ? "NumPy" : "hm-irls", recovered, TRIALS, each.cold(), each.warm());
    }
    ours.showLeadOver(peer);
  }

  void study() {
    Figures one = Processes.java("-Xmx2g", ShortTrials.class, 1, repeats).show("one core");
    Figures two = Processes.java("-Xmx2g", ShortTrials.class, 2, repeats).show("two cores");
    two.showLeadOver(one);
    print(
        "  share of two cores' time outside trials: %.1f%% cold, %.1f%% in the last run",
        100 * two.all("share")[0], 100 * two.all("share")[repeats - 1]);
  }

  void groups() throws IOException {
    Path file =
        Files.createDirectories(Processes.HOME.resolve("target/data")).resolve("sensors.csv");
    Sensors.write(file, 10_000, 100);
    Figures peer = Processes.python("scipy_groups.py", file, repeats);
    peer.show("SciPy, mean error of b1 %.2f%%".formatted(100 * peer.median("error")));
    Figures ours = Processes.java("-Xmx2g", Sensors.class, file, repeats);
    ours.show("fit, mean error of b1 %.2f%%".formatted(100 * ours.median("error")))
        .showLeadOver(peer);
  }

  void traffic() {
    Figures bytes = Processes.java("-Xmx2g", Traffic.class, illConditioned());
    for (String method : List.of("variational", "hm-irls")) {
      print(
          "  %-12s model %6.2f MB, Spark's metrics %6.2f MB",
          method, bytes.median(method + "-model") / 1e6, bytes.median(method + "-counted") / 1e6);
    }
  }

  private static Figures show(Figures fit, String name) {
    return fit.show(
        "%s, %.0f iterations, error %.1e"
            .formatted(name, fit.median("iterations"), fit.median("rmse")));
  }
}
