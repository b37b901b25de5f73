package irls.benchmarks;

import static irls.benchmarks.Figures.print;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/**
 * The comparisons on ratings.
 *
 * @param alsSetup its BLAS and its number of blocks, or nothing to search for the fastest
 */
record RatingSuites(int repeats, List<String> alsSetup) {
  private static final int RANK = 32;

  static Path tenMillion() {
    return Data.ratings(70_000, 10_000, 10_000_000);
  }

  private Als als(Path data) {
    return alsSetup.isEmpty()
        ? Als.fastest(data, RANK)
        : new Als(data, alsSetup.get(0), Integer.parseInt(alsSetup.get(1)));
  }

  void toConvergence(Path data) {
    Als als = als(data);
    Ours ours = new Ours(data, "variational", RANK, 4);
    Figures tenIterations =
        als.fit(RANK, 10, 0.1, false, repeats).show(als + ", rank 32, 10 iterations");
    Figures converged = ours.fit(100, repeats);
    converged
        .show(
            "variational, %.0f sweeps, test RMSE %.4f"
                .formatted(converged.median("iterations"), converged.median("rmse")))
        .showLeadOver(tenIterations);
  }

  /** ALS is tuned over pairs "rank:regParam", with 15 iterations on centred values. */
  void toTunedRmse(Path data, List<String> grid) {
    Als als = als(data);
    Ours ours = new Ours(data, "variational", RANK, 4);

    record Tuned(int rank, double regularisation, Figures figures) {}
    Tuned best =
        grid.stream()
            .map(pair -> pair.split(":", -1))
            .map(
                pair -> {
                  int rank = Integer.parseInt(pair[0]);
                  double regularisation = Double.parseDouble(pair[1]);
                  Figures fit =
                      als.fit(rank, 15, regularisation, true, grid.size() == 1 ? repeats : 1);
                  return new Tuned(
                      rank,
                      regularisation,
                      fit.show(
                          "ALS, rank %d, regParam %s, test RMSE %.4f"
                              .formatted(rank, regularisation, fit.median("rmse"))));
                })
            .min(Comparator.comparingDouble(each -> each.figures.median("rmse")))
            .orElseThrow();
    Figures tuned =
        grid.size() == 1
            ? best.figures
            : als.fit(best.rank, 15, best.regularisation, true, repeats).show("the best of these");
    int sweeps = ours.iterationsFor(tuned.median("rmse"));
    ours.fit(sweeps, repeats)
        .show("variational to that RMSE, " + sweeps + " sweeps")
        .showLeadOver(tuned);
  }

  void againstCmfrec(Path data) {
    Path shared = Processes.HOME.resolve("target/data/arrays");
    Figures peer = Processes.python("cmfrec_ratings.py", data, shared, repeats);
    peer.show(
        "cmfrec, rank %.0f, lambda %s, test RMSE %.4f"
            .formatted(peer.median("rank"), peer.median("lambda"), peer.median("rmse")));
    Figures ours = Processes.java("-Xmx4g", OnThreads.class, shared, repeats, peer.median("rmse"));
    ours.show(
            "variational on threads, %.0f sweeps, test RMSE %.4f"
                .formatted(ours.median("iterations"), ours.median("rmse")))
        .showLeadOver(peer);
  }

  void scale() {
    double[] seconds = new double[2];
    List<Path> sizes = List.of(tenMillion(), Data.ratings(480_000, 17_700, 100_000_000));
    for (int size = 0; size < 2; size++) {
      Figures fit = new Ours(sizes.get(size), "variational", RANK, size == 0 ? 4 : 16).fit(100, 1);
      seconds[size] =
          fit.show(
                  "%s, %.0f sweeps, RMSE %.4f"
                      .formatted(
                          sizes.get(size).getFileName(),
                          fit.median("iterations"),
                          fit.median("rmse")))
              .cold();
    }
    print("  ten times the ratings take %.2f times as long", seconds[1] / seconds[0]);
  }

  void recommend() {
    Path data = Data.ratings(100_000, 20_000, 3_000_000);
    Figures peer =
        List.of(new Als(data, "java", 2), new Als(data, "openblas", 2)).stream()
            .map(als -> als.recommend(RANK, 10, repeats).show(als.toString()))
            .min(Comparator.comparingDouble(Figures::cold))
            .orElseThrow();
    new Ours(data, "variational", RANK, 4)
        .recommend(10, repeats)
        .show("ours, leaving out what was seen")
        .showLeadOver(peer);
  }
}
