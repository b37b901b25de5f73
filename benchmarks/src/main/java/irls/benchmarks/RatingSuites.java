package irls.benchmarks;

import irls.benchmarks.Race.Contender;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The comparisons on ratings.
 *
 * @param alsFor ALS on its fastest BLAS and blocks
 * @param start where ALS's tuning begins
 */
record RatingSuites(Race race, Function<Data, Als> alsFor, AlsSetting start) {
  static final int TOP = 10;
  private static final int ALL_SWEEPS = 100;

  /** The rank of our default, with MLlib's own defaults for the rest. */
  static final AlsSetting USUAL = new AlsSetting(32, 0.1, 10, false);

  private record Limits(int rank, int sweeps) {
    Contender on(Data data) {
      return Ours.complete(
          data,
          "complete, rank " + rank + ", " + sweeps + " sweeps",
          "--rank",
          rank,
          "--max-iterations",
          sweeps);
    }
  }

  static Data tenMillion() {
    return Data.ratings(70_000, 10_000, 10_000_000);
  }

  void accuracy(Data data) {
    AlsSearch.Tried tried = alsFor.apply(data).tune(data, start);
    double rmse = Ours.rmse(data);
    Figures.print(
        "  complete with defaults: test RMSE %.4f, %.1f%% inside the 90%% interval",
        rmse, 100 * Processes.lastFigure("complete", "test_coverage_90"));
    Figures.print(
        "  %s: test RMSE %.4f, the best of %d settings",
        tried.best().describe(), tried.errors().get(tried.best()), tried.errors().size());
  }

  /** Races both programs with their default settings. */
  void withDefaults(Data data) {
    Als als = alsFor.apply(data);
    race.wholeCommands(als.fit(data, USUAL), Ours.complete(data, "complete, to convergence"));
    race.warm(
        als.warmFits(data, USUAL, race.repeats()), Ours.warmFits(data, ALL_SWEEPS, race.repeats()));
  }

  /**
   * Races both programs to ALS's best test RMSE. Each stops at the first iteration that nears it.
   */
  void toTunedRmse(Data data, boolean warmToo) {
    Als als = alsFor.apply(data);
    AlsSearch.Tried tried = als.tune(data, start);
    int sweeps = Ours.sweepsFor(data, tried.goal(), USUAL.rank());
    Figures.print("  to a test RMSE of %.4f", tried.goal());
    race.wholeCommands(als.fit(data, tried.quickest()), new Limits(USUAL.rank(), sweeps).on(data));
    if (warmToo) {
      race.warm(
          als.warmFits(data, tried.quickest(), race.repeats()),
          Ours.warmFits(data, sweeps, race.repeats()));
    }
  }

  /** Runs the race of {@link #toTunedRmse} from Parquet, with two executor processes. */
  void submittedToTunedRmse() {
    Data text = tenMillion();
    Als als = alsFor.apply(text);
    AlsSearch.Tried tried = als.tune(text, start);
    int sweeps = Ours.sweepsFor(text, tried.goal(), USUAL.rank());
    Figures.print("  to a test RMSE of %.4f", tried.goal());
    Data data = text.asParquet();
    race.wholeCommands(
        als.submitted(data, tried.quickest()),
        Ours.submitted(data, "complete, " + sweeps + " sweeps", "--max-iterations", sweeps));
  }

  void onThreads(Optional<Path> original, String... peers) {
    Data data = original.map(Data::splitOf).orElseGet(RatingSuites::tenMillion);
    Stream.of(peers).forEach(peer -> onThreads(peer, data));
  }

  private void onThreads(String peer, Data data) {
    String script = "ratings.py";
    Figures tuned =
        Processes.runOnce(
            data.folder().resolve(peer + "-search"),
            Processes.python(script, peer, "tune", data.folder(), AlsSearch.SLACK));
    int rank = (int) tuned.median("rank");
    double weight = tuned.median("lambda");
    int iterations = (int) tuned.median("iterations");
    String name = "%s, rank %d, lambda %s, %d iterations".formatted(peer, rank, weight, iterations);
    Limits quickest = quickestTo(tuned.median("goal"), tuned.all("tried_rank"), data);
    Figures.print("  to a test RMSE of %.4f", tuned.median("goal"));
    race.wholeCommands(
        new Contender(
            name,
            Processes.python(script, peer, "fit", data.folder(), rank, weight, iterations, 0)),
        quickest.on(data));
    race.warm(
        new Contender(
            name,
            Processes.python(
                script, peer, "fit", data.folder(), rank, weight, iterations, race.repeats())),
        new Contender(
            "VariationalIrls on threads",
            Processes.java(
                OnThreads.class,
                "ratings",
                data.train(),
                quickest.sweeps(),
                race.repeats(),
                quickest.rank())));
  }

  void scale() {
    double small = race.alone(onSpark(tenMillion(), 4));
    double large = race.alone(onSpark(Data.ratings(480_000, 17_700, 100_000_000), 16));
    Figures.print("  ten times the ratings take %.2f times as long", large / small);
  }

  void recommend() {
    Data data = Data.ratings(100_000, 20_000, 3_000_000);
    Processes.run(Ours.complete(data, "", "--max-iterations", 3).command());
    Als als = alsFor.apply(data);
    Contender lists = als.recommend(data, 0);
    Processes.run(als.fit(data, USUAL.withIterations(1)).command());
    race.wholeCommands(
        lists,
        new Contender(
            "recommend, leaving out what was seen",
            Processes.irls("recommend", Processes.SCRATCH.resolve("complete"), "--top", TOP)));
    race.warm(als.recommend(data, race.repeats()), Ours.warmLists(race.repeats()));
  }

  /**
   * Returns the cheapest rank and sweeps that reach an RMSE, among the ranks that the peer tried.
   */
  private static Limits quickestTo(double rmse, double[] ranks, Data data) {
    return Arrays.stream(ranks)
        .mapToObj(rank -> (int) rank)
        .filter(rank -> Ours.rmse(data, "--rank", rank) <= rmse)
        .map(rank -> new Limits(rank, Ours.sweepsFor(data, rmse, rank)))
        .min(
            Comparator.comparingDouble(
                limits -> new AlsSetting(limits.rank(), 0, limits.sweeps(), false).cost()))
        .orElseThrow();
  }

  private static Contender onSpark(Data data, int heap) {
    return new Contender(
        data.folder().getFileName() + " in " + heap + " GB",
        Processes.withHeap(heap, Ours.complete(data, "", "--engine", "spark").command()));
  }
}
