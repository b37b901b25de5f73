package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.EarlierFactors;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.ShortSide;
import irls.core.completion.harmonic.iteration.IrlsOptions;
import irls.core.completion.harmonic.iteration.IrlsState;
import irls.core.completion.harmonic.iteration.Preconditioner;
import irls.core.completion.harmonic.iteration.TallFactors;
import irls.core.completion.harmonic.rank.RankChoice;
import irls.core.completion.harmonic.refinement.Refinement;
import irls.core.completion.harmonic.robust.RobustRepair;
import irls.core.linalg.Matrix;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Runs {@link irls.core.completion.HmIrls} on blocks: makes the matrix tall, goes through the
 * {@link Stages}, and polishes the result.
 */
public record BlockSolver(IrlsOptions options) {
  public Result<BlockFactors> solve(
      BlockMatrix given,
      Optional<EarlierFactors> earlier,
      Checkpoints checkpoints,
      Listener<BlockFactors> listener) {
    boolean isWide = given.rows().size() < given.columns().size();
    BlockMatrix matrix = isWide ? given.transpose().keep() : given;
    requireUsable(matrix);
    Function<TallFactors, BlockFactors> plain =
        tall -> new BlockFactors(tall, isWide, BlockFactors.Diagnostics.NONE);
    Run<TallFactors> run = new Run<>(options.controls(), listener.after(plain));
    ShortSide side = ShortSide.of(matrix, widestSum(matrix));
    if (matrix.values().min() == matrix.values().max()) {
      return constant(side, run).map(plain);
    }
    Stage last =
        new Stages(options, side, run)
            .solve(isWide ? earlier.map(EarlierFactors::transpose) : earlier, checkpoints);
    Optional<RankChoice> choice = Optional.of(last.choice());
    // A search for the rank that was cut short has not seen its held-out entries, and is not
    // refined.
    if (options.restarts().isPresent()
        && last.factors().side().matrix().values().count() == matrix.values().count()
        && run.resume()) {
      return new Refinement(last.factors(), run)
          .best(options.restarts().getAsInt(), options.controls().seed())
          .map(
              tall ->
                  new BlockFactors(
                      tall,
                      isWide,
                      new BlockFactors.Diagnostics(choice, Optional.empty(), Optional.empty())));
    }
    Optional<RobustRepair> repair =
        Optional.of(last)
            .filter(stage -> options.robust())
            .map(stage -> RobustRepair.of(stage.factors(), options.controls().seed()));
    TallFactors tall = repair.map(RobustRepair::factors).orElseGet(last::factors);
    return run.result(tall)
        .map(
            end ->
                new BlockFactors(
                    end,
                    isWide,
                    new BlockFactors.Diagnostics(
                        choice, repair.map(RobustRepair::support), leaveOneOutError(last))));
  }

  /**
   * Runs the leave-one-out start alone, up to where HM-IRLS would take over. The trace has the
   * leave-one-out errors.
   */
  public Result<BlockFactors> startAlone(BlockMatrix matrix, Listener<TallFactors> listener) {
    Run<TallFactors> run = new Run<>(options.controls(), listener);
    PropagationStage stage = PropagationStage.cold(options, ShortSide.of(matrix, 1));
    do {
      stage = stage.advanced(run);
    } while (!run.isOver(stage.distance(), stage.hasStalled() || stage.isAccurate()));
    return run.result(stage.factors())
        .map(tall -> new BlockFactors(tall, false, BlockFactors.Diagnostics.NONE));
  }

  /** Returns how to find the error of a run that has not converged and may be wrong. */
  private Optional<DoubleSupplier> leaveOneOutError(Stage last) {
    if (last instanceof IrlsStage irls) {
      boolean mayBeWrong =
          irls.distance() > options.controls().tolerance()
              && FewEntries.mayStallWrongly(
                  irls.side().matrix().size(), irls.choice().rank(), options.robust());
      return mayBeWrong
          ? Optional.of(
              () ->
                  PropagationStage.after(
                          options, irls.choice(), irls.side(), irls.now(), Kept.NOTHING)
                      .errorOf(irls.factors()))
          : Optional.empty();
    }
    return Optional.of(((PropagationStage) last)::leaveOneOutError);
  }

  /** Returns the most numbers that a pass sums for a column. */
  private int widestSum(BlockMatrix matrix) {
    return IntStream.rangeClosed(
            options.rank().orElse(1),
            options.rank().orElseGet(() -> IrlsOptions.largestRank(matrix)))
        .map(
            k ->
                k
                    + Math.max(
                        Preconditioner.width(matrix.columns().size(), k), IrlsState.SPARE_VECTORS))
        .max()
        .orElseThrow();
  }

  /** Equal values have an exact answer of rank 1, however few of them there are. */
  private Result<TallFactors> constant(ShortSide side, Run<TallFactors> run) {
    int rank = options.rank().orElse(1);
    double value = side.matrix().values().max();
    TallFactors answer =
        new TallFactors(
            side,
            rank,
            side.entries()
                .map(
                    block -> Matrix.of(block.pattern().rows(), rank, (i, a) -> a == 0 ? value : 0)),
            side.ranges()
                .map(range -> Matrix.of(range[1] - range[0], rank, (j, a) -> a == 0 ? 1 : 0)));
    run.record(0, 0, 0, () -> answer);
    run.isOver(0, false);
    return run.result(answer);
  }

  private void requireUsable(BlockMatrix tall) {
    int shorterSide = tall.columns().size();
    int rank = options.rank().orElse(1);
    int largest = Math.min(shorterSide - 1, IrlsOptions.MAX_RANK);
    Require.that(shorterSide > 1, "hm-irls needs at least 2 rows and 2 columns");
    Require.that(
        rank <= largest,
        "rank %d is too large for a matrix whose shorter side is %d; the largest usable rank is %d",
        rank,
        shorterSide,
        largest);
    Require.that(
        !tall.isWeighted() || options.restarts().isEmpty(), "refining does not take weights");
  }
}
