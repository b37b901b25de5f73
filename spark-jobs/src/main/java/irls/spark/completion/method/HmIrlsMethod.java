package irls.spark.completion.method;

import static org.apache.spark.sql.functions.col;

import irls.core.completion.HmIrls;
import irls.core.completion.Outlier;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.harmonic.BlockFactors;
import irls.core.linalg.Matrix;
import irls.core.lowrank.ExactIrls;
import irls.core.lowrank.Weighting;
import irls.core.solve.Require;
import irls.spark.completion.index.MatrixSide;
import irls.spark.io.Messages;
import irls.spark.io.result.Output;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** {@link HmIrls}, for exact or nearly exact entries. */
public final class HmIrlsMethod implements CompletionMethod {
  public static final String UNDETERMINED = "undetermined";
  public static final String OUTLIERS = "outliers";
  private static final int USUAL_RESTARTS = 20;

  /** With fewer entries for each degree of freedom, a wrong matrix often fits them too. */
  private static final double LEAST_OVERSAMPLING = 1.1;

  @Override
  public String name() {
    return "hm-irls";
  }

  @Override
  public List<Key> keys() {
    return List.of(
        Key.RANK,
        Key.P,
        Key.ROBUST,
        Key.OUTLIER_THRESHOLD,
        Key.REFINE,
        Key.RESTARTS,
        Key.MAX_ITERATIONS,
        Key.TOLERANCE);
  }

  @Override
  public Trainer trainer(Settings given, long seed) {
    HmIrls solver = solver(given, seed);
    Settings used =
        Settings.of(solver.controls())
            .with(Key.RANK, given.integer(Key.RANK, Key.AUTO))
            .with(Key.P, solver.p())
            .with(Key.ROBUST, solver.isRobust())
            .with(Key.REFINE, solver.refinement().isPresent())
            .with(Key.RESTARTS, solver.refinement().orElse(0));
    double threshold =
        Require.between(
            "the outlier threshold",
            given.number(Key.OUTLIER_THRESHOLD, Outlier.USUAL_THRESHOLD),
            0,
            1e6);
    Require.that(
        solver.isRobust() || !given.has(Key.OUTLIER_THRESHOLD),
        "the outlier threshold is that of robust, which is not set");
    return new Trainer(
        solver.isRobust() ? used.with(Key.OUTLIER_THRESHOLD, threshold) : used,
        (matrix, start, listener) -> {
          Function<BlockFactors, Fitted> fitted =
              factors -> new Factors(solver, threshold, matrix, factors, factors.rank());
          return solver
              .solveBlocks(
                  matrix,
                  start
                      .earlier()
                      .map(
                          model ->
                              model.factors(
                                  FactorScorer.member(new double[model.scorer().rank()]))),
                  start.checkpoints(),
                  listener.after(fitted))
              .map(fitted);
        });
  }

  @Override
  public Scorer scorer(StoredScorer stored) {
    return new FactorScorer(stored.rank());
  }

  /**
   * Revision 1 ended at its last stall, and not at its best. Revision 2 had another random start,
   * and two subspace iterations in each step.
   */
  @Override
  public int revision(Settings given) {
    return 3;
  }

  @Override
  public Optional<GeneralForm> generalForm() {
    return Optional.of(HmIrlsMethod::exact);
  }

  private static HmIrls solver(Settings given, long seed) {
    Require.that(
        given.flag(Key.REFINE) || !given.has(Key.RESTARTS),
        "restarts are those of refine, which is not set");
    int rank = given.integer(Key.RANK, Key.AUTO);
    HmIrls plain =
        given
            .control(rank == Key.AUTO ? HmIrls.ofUnknownRank() : HmIrls.ofRank(rank), seed)
            .withRobust(given.flag(Key.ROBUST));
    HmIrls solver = plain.withP(given.number(Key.P, plain.p()));
    return given.flag(Key.REFINE)
        ? solver.withRefinement(given.integer(Key.RESTARTS, USUAL_RESTARTS))
        : solver;
  }

  private static ExactIrls exact(Settings given, long seed) {
    Require.that(
        !given.flag(Key.ROBUST),
        "robust hm-irls needs entries of a real matrix; girls-penalised takes any measurements");
    Require.that(!given.flag(Key.REFINE), "refine needs entries of a real matrix");
    Require.that(
        given.integer(Key.RANK, Key.AUTO) != Key.AUTO,
        "hm-irls finds the rank only from entries of a real matrix; give the rank");
    ExactIrls solver =
        given.control(ExactIrls.ofRank(given.integer(Key.RANK), Weighting.HARMONIC), seed);
    return given.optional(Key.P).map(solver::withP).orElse(solver);
  }

  private record Factors(
      HmIrls solver, double threshold, BlockMatrix matrix, BlockFactors factors, int rank)
      implements Fitted {
    @Override
    public Scorer scorer() {
      return new FactorScorer(rank);
    }

    @Override
    public Blocks<List<Row>> members(MatrixSide side) {
      return (side == MatrixSide.ROWS ? factors.rowFactors() : factors.columnFactors())
          .map(Factors::ofBlock);
    }

    @Override
    public double trainRmse() {
      return factors.trainRmse();
    }

    /** This is generalised cross-validation. It does not hold with outliers. */
    @Override
    public OptionalDouble expectedRmse(double trainRmse) {
      double spare = 1 - matrix.degreesOfFreedom(rank) / matrix.values().count();
      return solver.isRobust() || spare <= 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(trainRmse / spare);
    }

    @Override
    public void summarise(Output output) {
      factors.choice().ifPresent(choice -> output.put("errors_by_rank", choice.errors()));
    }

    @Override
    public void report(Messages messages) {
      factors
          .choice()
          .ifPresent(
              choice -> {
                messages.result(
                    "Found rank %d, of %d tried, by the errors on %s",
                    rank,
                    choice.errors().length,
                    choice.heldOut() > 0
                        ? String.format(Locale.ROOT, "%,d held-out entries", choice.heldOut())
                        : "the entries themselves");
                if (choice.heldOut() == 0) {
                  messages.warn(
                      "the entries are too few to hold any out, so this rank may fit noise; give the rank if you know it");
                }
              });
      long entries = matrix.values().count();
      double freedom = matrix.degreesOfFreedom(rank);
      if (entries < LEAST_OVERSAMPLING * freedom
          && entries < (long) matrix.rows().size() * matrix.columns().size()) {
        messages.warn(
            "%,d entries %s the %,.0f degrees of freedom of rank %d, so a fit can be exact and still wrong elsewhere; lower the rank, or add entries",
            entries, entries > freedom ? "barely exceed" : "do not exceed", freedom, rank);
      }
    }

    @Override
    public List<Finding> findings(Naming naming) {
      Finding undetermined =
          new Finding(
              UNDETERMINED,
              true,
              "%,d rows and columns have fewer entries than the rank and cannot be determined",
              () -> fewer(matrix.rowCounts(), rank) + fewer(matrix.columnCounts(), rank),
              () -> naming.members().filter(col("entries").lt(rank)));
      Finding outliers =
          new Finding(
              OUTLIERS,
              false,
              "%,d entries are outliers",
              () ->
                  factors
                      .outliers(threshold, Outlier::new)
                      .sum(found -> (long) found.size(), Long::sum),
              () -> outliers(naming));
      return solver.isRobust() ? List.of(outliers, undetermined) : List.of(undetermined);
    }

    private static long fewer(Blocks<int[]> counts, int least) {
      return counts.sum(own -> IntStream.of(own).filter(count -> count < least).count(), Long::sum);
    }

    private Dataset<Row> outliers(Naming naming) {
      return naming.entries(
          factors
              .outliers(threshold, Outlier::new)
              .map(
                  block ->
                      block.stream()
                          .map(
                              o ->
                                  RowFactory.create(
                                      o.row(),
                                      o.column(),
                                      o.value(),
                                      o.fitted(),
                                      o.value() - o.fitted()))
                          .toList()),
          StructType.fromDDL("value double, prediction double, residual double"));
    }

    private static List<Row> ofBlock(Matrix block) {
      return IntStream.range(0, block.rows())
          .mapToObj(i -> FactorScorer.member(block.row(i)))
          .toList();
    }
  }
}
