package irls.benchmarks;

import irls.core.solve.Require;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code scripts/benchmark}. */
@Command(
    name = "benchmark",
    description = "Times us and our peers on the same data and cores, and prints ratios.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    showDefaultValues = true,
    subcommands = Samples.class)
public final class Benchmarks implements Callable<Integer> {
  enum Suite {
    ACCURACY,
    COMPLETE,
    COMPLETE_LARGE,
    SUBMITTED,
    SUBMITTED_TUNED,
    RELEASE,
    IMPUTE,
    GROWTH,
    ARITHMETIC,
    JESTER,
    JESTER_TUNED,
    RATINGS_TUNED,
    CMFREC,
    LIBMF,
    SCALE,
    RECOMMEND,
    IMPLICIT,
    IMPLICIT_PACKAGE,
    NIGHTLY,
    IMPLICIT_SCALE,
    EXACT,
    TALL,
    TRIAL,
    ROBUST,
    SPARSE,
    STRUCTURES,
    PHOTOGRAPH,
    BATCH,
    SPARSE_PRODUCTS,
    PASSES,
    DECOMPOSITIONS,
    STUDY,
    COLD_STUDY,
    GROUPS,
    TRAFFIC,
    LONG_SIDE
  }

  @Parameters(paramLabel = "SUITE", description = "Some of ${COMPLETION-CANDIDATES}, in any case.")
  private List<Suite> suites = List.of(Suite.values());

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "For accuracy: the original file of a set of ratings; may be repeated.")
  private List<Path> originals = new ArrayList<>();

  @Option(
      names = "--jester",
      paramLabel = "FILE",
      description =
          "Jester's original file, as CSV. Without it, cmfrec and libmf get 10 million generated ratings.")
  private Optional<Path> jester = Optional.empty();

  @Option(
      names = "--events",
      paramLabel = "DIR",
      description =
          "For implicit, implicit_package and nightly: a folder with train.csv.gz and test.csv.gz, such as Gowalla's. Without it, implicit_package gets 10 million generated events.")
  private Optional<Path> split = Optional.empty();

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description = "The NumPy script scalable_hm_irls.py or, for structures, general_irls.py.")
  private Optional<Path> reference = Optional.empty();

  @Option(
      names = "--release",
      paramLabel = "DIR",
      description = "A checkout of an earlier release, which has been built.")
  private Optional<Path> release = Optional.empty();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "The times behind each median; at least 3.")
  private int runs = 3;

  @Option(
      names = "--als-start",
      paramLabel = "RANK:REG:ITERATIONS:CENTRED",
      description = "Where the tuning of ALS begins.")
  private String alsStart = "32:0.1:4:true";

  @Option(
      names = "--als-setup",
      split = ":",
      paramLabel = "BLAS:BLOCKS",
      description = "Such as openblas:2, in place of a search for the fastest.")
  private List<String> alsSetup = new ArrayList<>();

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Benchmarks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Race race = new Race(Require.atLeast("--runs", runs, 3));
    Function<Data, Als> als =
        data ->
            alsSetup.isEmpty()
                ? Als.fastest(data)
                : new Als(alsSetup.get(0), Integer.parseInt(alsSetup.get(1)));
    RatingSuites ratings = new RatingSuites(race, als, AlsSetting.parse(alsStart));
    SolverSuites solvers = new SolverSuites(race, als);
    EventSuites events = new EventSuites(race, als);
    CommandSuites commands = new CommandSuites(race, als);
    RecoverySuites recovery = new RecoverySuites(race);
    Ours.prepare();
    for (Suite suite : suites) {
      Figures.print("%s", suite.name().toLowerCase(Locale.ROOT));
      switch (suite) {
        case ACCURACY -> accuracy(ratings);
        case JESTER -> onJester(data -> ratings.withDefaults(data));
        case JESTER_TUNED -> onJester(data -> ratings.toTunedRmse(data, true));
        case COMPLETE -> commands.complete();
        case COMPLETE_LARGE -> commands.completeLarge();
        case SUBMITTED -> commands.submitted();
        case SUBMITTED_TUNED -> ratings.submittedToTunedRmse();
        case RELEASE -> release.ifPresentOrElse(commands::againstRelease, () -> skip("--release"));
        case IMPUTE -> commands.impute();
        case GROWTH -> Growth.compare();
        case ARITHMETIC -> Arithmetic.compare();
        case RATINGS_TUNED -> ratings.toTunedRmse(RatingSuites.tenMillion(), false);
        case CMFREC -> ratings.onThreads(jester, "cmfrec", "cmfrec-scaled");
        case LIBMF -> ratings.onThreads(jester, "libmf");
        case SCALE -> ratings.scale();
        case RECOMMEND -> ratings.recommend();
        case IMPLICIT ->
            split.map(Data::eventsIn).ifPresentOrElse(events::againstAls, () -> skip("--events"));
        case IMPLICIT_PACKAGE ->
            events.againstPackage(
                split
                    .map(Data::eventsIn)
                    .orElseGet(() -> Data.testedEvents(200_000, 40_000, 10_000_000)));
        case NIGHTLY -> split.ifPresentOrElse(events::nightly, () -> skip("--events"));
        case IMPLICIT_SCALE -> events.scale();
        case EXACT -> solvers.exact();
        case TALL -> solvers.tall();
        case TRIAL -> reference.ifPresentOrElse(solvers::trial, () -> skip("--reference"));
        case ROBUST -> release.ifPresentOrElse(solvers::robust, () -> skip("--release"));
        case SPARSE -> recovery.sparse();
        case STRUCTURES ->
            reference.ifPresentOrElse(recovery::structures, () -> skip("--reference"));
        case PHOTOGRAPH -> recovery.photograph();
        case BATCH -> recovery.batch();
        case SPARSE_PRODUCTS -> SparseProducts.compare();
        case PASSES -> Passes.compare();
        case DECOMPOSITIONS -> Decompositions.compare();
        case STUDY -> solvers.study();
        case COLD_STUDY -> reference.ifPresentOrElse(solvers::coldStudy, () -> skip("--reference"));
        case GROUPS -> solvers.groups();
        case TRAFFIC -> solvers.traffic();
        case LONG_SIDE -> solvers.longSide();
      }
    }
    return 0;
  }

  private void accuracy(RatingSuites ratings) {
    if (originals.isEmpty()) {
      skip("--data");
    }
    for (Path original : originals) {
      Figures.print(" %s", original);
      ratings.accuracy(Data.splitOf(original));
    }
  }

  private void onJester(Consumer<Data> suite) {
    jester.map(Data::splitOf).ifPresentOrElse(suite, () -> skip("--jester"));
  }

  private static void skip(String option) {
    Figures.print("  skipped: it needs %s", option);
  }
}
