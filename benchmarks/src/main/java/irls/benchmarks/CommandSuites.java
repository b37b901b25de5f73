package irls.benchmarks;

import irls.benchmarks.Race.Contender;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Times whole commands with their default settings, including the start of the JVM. */
record CommandSuites(Race race, Function<Data, Als> alsFor) {
  private static final Path SAMPLES = Processes.HOME.resolveSibling("data");

  /** ALS at its own default rank, and at ours. */
  private static final List<AlsSetting> PEERS =
      List.of(new AlsSetting(10, 0.1, 10, false), RatingSuites.USUAL);

  private static final String TREES = "extra_trees.py";

  /** MODEL is the result of the last {@code complete}. */
  private static final List<String> README =
      List.of(
          "complete data/generated-ratings.csv --test data/generated-ratings-test.csv",
          "predict MODEL data/generated-ratings-test.csv --format csv",
          "recommend MODEL --top 5 --format csv",
          "complete data/generated-clicks.csv --method implicit --holdout 0.2",
          "similar MODEL --top 5 --format csv",
          "impute data/generated-table.csv --format csv",
          "fit data/generated-sensors.csv --model y~b1*(1-exp(-b2*x)) --start b1=500,b2=1e-4 --by sensor",
          "sweep data/studies/quick.yaml");

  /** Races {@code complete} against a pipeline that reads the same file, fits ALS and saves it. */
  void complete() {
    for (Data data :
        List.of(
            Data.copyOf(SAMPLES.resolve("generated-ratings.csv")),
            Data.ratings(20_000, 3_000, 900_000))) {
      Figures.print(" %s", data.folder().getFileName());
      race.wholeCommands(peers(alsFor.apply(data), data), List.of(withPhases(data, "auto")));
    }
  }

  void completeLarge() {
    Data text = RatingSuites.tenMillion();
    Data data = text.asParquet();
    Als als = alsFor.apply(data);
    Figures.print("  test RMSE of complete: %.4f", Ours.rmse(text));
    for (AlsSetting setting : PEERS) {
      Figures.print("  of %s: %.4f", setting.describe(), als.rmse(text, setting));
    }
    race.wholeCommands(
        peers(als, data),
        Stream.of(data, text)
            .flatMap(file -> Stream.of(withPhases(file, "auto"), withPhases(file, "spark")))
            .toList());
  }

  /** Races {@code complete} against ALS under {@code spark-submit}, with two executor processes. */
  void submitted() {
    Data data = RatingSuites.tenMillion().asParquet();
    Als als = alsFor.apply(data);
    race.wholeCommands(
        PEERS.stream().map(setting -> als.submitted(data, setting)).toList(),
        List.of(Ours.submitted(data, "complete --engine spark")));
  }

  /**
   * Races {@code impute} against iterated extra trees: a small forest in few rounds, and a larger
   * one.
   */
  void impute() {
    Data data = Data.curves(20_000);
    Path theirs = data.folder().resolve("filled.csv");
    BiFunction<String, Path, Runnable> scored =
        (name, filled) ->
            () ->
                Figures.print(
                    "  error of %s: %.4f",
                    name,
                    Processes.run(Processes.python(TREES, "score", data.folder(), filled))
                        .median("error"));
    BiFunction<Integer, Integer, Contender> peer =
        (trees, rounds) -> {
          String name = trees + " extra trees, " + rounds + " rounds";
          return new Contender(
              name,
              Processes.python(TREES, "fill", data.folder(), theirs, trees, rounds),
              Map.of(),
              scored.apply(name, theirs));
        };
    race.wholeCommands(
        List.of(peer.apply(10, 3), peer.apply(30, 5)),
        List.of(
            new Contender(
                "impute",
                Processes.irls("impute", data.train(), "--format", "csv"),
                Map.of(),
                scored.apply("impute", Processes.SCRATCH.resolve("impute/filled.csv")))));
  }

  private static List<Contender> peers(Als als, Data data) {
    return PEERS.stream().map(setting -> als.fit(data, setting)).toList();
  }

  /** Races the README's commands against those of another checkout, each on its own models. */
  void againstRelease(Path release) {
    Path theirs = Processes.SCRATCH.resolve("release");
    for (String command : README) {
      race.wholeCommands(
          new Contender("the release", Processes.irlsOf(release, theirs, words(command, theirs))),
          new Contender(
              StringUtils.abbreviate(command, 66),
              Processes.irls(words(command, Processes.SCRATCH))));
    }
  }

  private static Object[] words(String command, Path results) {
    return Stream.of(command.split(" "))
        .map(
            word ->
                word.equals("MODEL")
                    ? results.resolve("complete")
                    : word.startsWith("data/") ? Processes.HOME.resolveSibling(word) : word)
        .toArray();
  }

  private static Contender withPhases(Data data, String engine) {
    String name = "complete " + data.train().getFileName() + " --engine " + engine;
    return new Contender(
        name,
        Ours.complete(data, name, "--engine", engine).command(),
        Map.of(),
        () ->
            Figures.print(
                "  phases of %s: %s",
                name,
                Processes.lastSummary("complete")
                    .get("phase_seconds")
                    .toString()
                    .replaceAll("(\\.\\d\\d)\\d+", "$1")));
  }
}
