package irls.spark.cli;

import irls.core.completion.HmIrls;
import irls.core.completion.VariationalIrls;
import irls.core.solve.BadInputException;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Require;
import irls.spark.completion.CompletionModel;
import irls.spark.completion.HmIrlsMethod;
import irls.spark.completion.Method;
import irls.spark.completion.VariationalMethod;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Which completion method to run, and how. */
final class MethodOptions {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 1,
      description = "variational (default) for noisy ratings, or hm-irls for nearly exact data.")
  private Optional<String> name = Optional.empty();

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 2,
      description = "The rank. hm-irls needs it; for variational it is a bound. Default: 32.")
  private Optional<Integer> rank = Optional.empty();

  @Option(
      names = "--p",
      paramLabel = "P",
      order = 3,
      description = "hm-irls: the Schatten exponent, from 0 to 1. Default: 0.1.")
  private Optional<Double> p = Optional.empty();

  @Option(
      names = "--robust",
      order = 4,
      description = "hm-irls: allow gross outliers, and list them.")
  private boolean robust;

  @Option(
      names = "--refine",
      order = 5,
      description = "hm-irls: go on to the best least-squares fit of this rank.")
  private boolean refine;

  @Option(
      names = "--restarts",
      paramLabel = "N",
      order = 5,
      description = "The most random starts of --refine. Default: 20.")
  private Optional<Integer> restarts = Optional.empty();

  @Option(
      names = "--no-clip",
      order = 6,
      description = "variational: let predictions leave the range of the input.")
  private boolean unclipped;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 7,
      description = "The seed of the random start. Default: 0.")
  long seed;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 8,
      description = "The iteration limit. Default: 100 for variational, 400 for hm-irls.")
  private Optional<Integer> maxIterations = Optional.empty();

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      order = 9,
      description = "When to stop. Default: 3e-3 for variational, 1e-10 for hm-irls.")
  private Optional<Double> tolerance = Optional.empty();

  /** Takes the method and the rank from the model of a warm start. */
  void follow(CompletionModel earlier) {
    Require.that(
        name.orElse(earlier.method()).equals(earlier.method())
            && rank.orElse(earlier.rank()) == earlier.rank(),
        "the model of --warm-start is %s of rank %d; leave out --method and --rank, or start cold",
        earlier.method(),
        earlier.rank());
    name = Optional.of(earlier.method());
    rank = Optional.of(earlier.rank());
  }

  String name() {
    return name.orElse(VariationalMethod.NAME);
  }

  int rank() {
    return rank.orElse(VariationalIrls.DEFAULT_RANK);
  }

  Method method() {
    Require.that(refine || restarts.isEmpty(), "--restarts needs --refine");
    switch (name()) {
      case VariationalMethod.NAME -> {
        Require.that(
            !robust && !refine && p.isEmpty(), "--robust, --refine and --p need --method hm-irls");
        return new VariationalMethod(controlled(VariationalIrls.ofRank(rank())), !unclipped);
      }
      case HmIrlsMethod.NAME -> {
        Require.that(rank.isPresent(), "--method hm-irls needs --rank");
        HmIrls plain = controlled(HmIrls.ofRank(rank())).withRobust(robust);
        HmIrls solver = refine ? plain.withRefinement(restarts.orElse(20)) : plain;
        return new HmIrlsMethod(p.map(solver::withP).orElse(solver));
      }
      default ->
          throw new BadInputException(
              "unknown --method '" + name() + "'; use variational or hm-irls");
    }
  }

  private <S extends Configurable<S>> S controlled(S solver) {
    Controls defaults = solver.controls();
    return solver
        .withSeed(seed)
        .withMaxIterations(maxIterations.orElse(defaults.maxIterations()))
        .withTolerance(tolerance.orElse(defaults.tolerance()));
  }
}
