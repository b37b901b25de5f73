package irls.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code scripts/benchmark}. */
@Command(
    name = "benchmark",
    description = "Times us and our peers on the same data and two cores, and prints ratios.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    showDefaultValues = true,
    subcommands = Samples.class)
public final class Benchmarks implements Callable<Integer> {
  enum Suite {
    JESTER,
    JESTER_TUNED,
    RATINGS,
    RATINGS_TUNED,
    CMFREC,
    SCALE,
    RECOMMEND,
    EXACT,
    TALL,
    TRIAL,
    PASSES,
    STUDY,
    GROUPS,
    TRAFFIC
  }

  @Parameters(paramLabel = "SUITE", description = "Some of ${COMPLETION-CANDIDATES}, in any case.")
  private List<Suite> suites = List.of(Suite.values());

  @Option(
      names = "--jester",
      paramLabel = "DIR",
      description = "A folder with train.csv.gz and test.csv.gz.")
  private Optional<Path> jester = Optional.empty();

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description = "The NumPy script scalable_hm_irls.py.")
  private Optional<Path> reference = Optional.empty();

  @Option(
      names = "--warm",
      paramLabel = "N",
      description = "Repeats after the first in each process.")
  private int warm = 3;

  @Option(
      names = "--als-grid",
      split = ",",
      paramLabel = "RANK:REG",
      description = "What ALS is tuned over.")
  private List<String> grid =
      List.of("10:0.05", "10:0.1", "32:0.04", "32:0.05", "32:0.1", "32:0.3");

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
    RatingSuites ratings = new RatingSuites(1 + warm, alsSetup);
    SolverSuites solvers = new SolverSuites(1 + warm);
    for (Suite suite : suites) {
      Figures.print("%s", suite.name().toLowerCase(Locale.ROOT));
      switch (suite) {
        case JESTER ->
            jester
                .map(Data::copyOf)
                .ifPresentOrElse(ratings::toConvergence, () -> skip("--jester"));
        case JESTER_TUNED ->
            jester
                .map(Data::copyOf)
                .ifPresentOrElse(data -> ratings.toTunedRmse(data, grid), () -> skip("--jester"));
        case RATINGS -> ratings.toConvergence(RatingSuites.tenMillion());
        case RATINGS_TUNED -> ratings.toTunedRmse(RatingSuites.tenMillion(), grid);
        case CMFREC ->
            jester
                .map(Data::copyOf)
                .ifPresentOrElse(ratings::againstCmfrec, () -> skip("--jester"));
        case SCALE -> ratings.scale();
        case RECOMMEND -> ratings.recommend();
        case EXACT -> solvers.exact();
        case TALL -> solvers.tall();
        case TRIAL -> reference.ifPresentOrElse(solvers::trial, () -> skip("--reference"));
        case PASSES -> Passes.compare();
        case STUDY -> solvers.study();
        case GROUPS -> solvers.groups();
        case TRAFFIC -> solvers.traffic();
      }
    }
    return 0;
  }

  private static void skip(String option) {
    Figures.print("  skipped: it needs %s", option);
  }
}
