package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.EarlierFactors;
import irls.core.completion.blocks.ShortSide;
import irls.core.linalg.Matrix;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.StopReason;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The loop of {@link irls.core.completion.HmIrls}, on a matrix that it makes tall.
 *
 * @param rank absent if it is to be found
 * @param restarts the most random restarts of a refinement, if there is to be one
 */
public record Reweighting(
    Controls controls, OptionalInt rank, double p, boolean robust, OptionalInt restarts) {
  static final int MOST_RANK = 1024;

  public Result<BlockFactors> solve(
      BlockMatrix matrix,
      Optional<EarlierFactors> earlier,
      Checkpoints checkpoints,
      Listener<BlockFactors> listener) {
    if (matrix.rows().size() < matrix.columns().size()) {
      return solve(
              matrix.transpose().keep(),
              earlier.map(EarlierFactors::transpose),
              checkpoints,
              listener.after(BlockFactors::transpose))
          .map(BlockFactors::transpose);
    }
    requireUsableRank(matrix.columns().size());
    Require.that(!matrix.isWeighted() || restarts.isEmpty(), "refining does not take weights");
    Run<BlockFactors> run = new Run<>(controls, listener);
    ShortSide side = ShortSide.of(matrix, widestSum(matrix));
    if (matrix.values().min() == matrix.values().max()) {
      return constant(side, run);
    }
    Optional<Progress> saved = Progress.restore(checkpoints, side, run);
    if (saved.isPresent() || rank.isPresent()) {
      return finish(
          saved.orElseGet(
              () ->
                  start(
                      side,
                      RankChoice.given(rank.getAsInt()),
                      earlier.map(fit -> side.fromBlocks(fit.columns().get())))),
          checkpoints,
          run);
    }

    RankSearch search = new RankSearch(this, side, run);
    RankChoice choice = search.find();
    boolean exact = run.stopReason() == StopReason.CONVERGED && !robust;
    if (run.stopReason() == StopReason.ITERATION_LIMIT || !run.resume()) {
      // This answer is computed from the search's blocks, which therefore stay.
      return run.result(search.end().truncate(choice.rank()).with(choice));
    }
    // An exact fit needs only to take in the held-out entries. Any other starts again, as if the
    // rank had been given.
    Progress progress;
    try (search) {
      progress =
          start(
              side,
              choice,
              Optional.of(search.end().spectrum().right(choice.rank())).filter(v -> exact));
    }
    return finish(progress, checkpoints, run);
  }

  Position first(ShortSide side, Optional<Blocks<Matrix>> right, int k) {
    MisfitScale misfitScale = robust ? MisfitScale.of(side, p) : MisfitScale.plain(p);
    Iterate x =
        right
            .map(v -> Iterate.fittedTo(side, v, misfitScale))
            .or(() -> AlignedStart.of(side, k, misfitScale, controls.seed()))
            .orElseGet(() -> Iterate.start(side, misfitScale));
    return Position.first(x, k + Position.SPARE_VECTORS, misfitScale, controls.seed());
  }

  private Progress start(ShortSide side, RankChoice choice, Optional<Blocks<Matrix>> right) {
    Position first = first(side, right, choice.rank());
    return new Progress(choice, first, new Smoothing(first.firstSmoothing(choice.rank())));
  }

  private Result<BlockFactors> finish(
      Progress progress, Checkpoints checkpoints, Run<BlockFactors> run) {
    RankChoice choice = progress.choice;
    Position end = reweight(progress, checkpoints, run);
    Result<BlockFactors> result =
        restarts.isPresent() && run.resume()
            ? new Refinement(end.x().side(), choice.rank(), run)
                .best(end.spectrum().right(choice.rank()), restarts.getAsInt(), controls.seed())
            : run.result(end.truncate(choice.rank()));
    return result.map(factors -> factors.with(choice));
  }

  private Position reweight(Progress progress, Checkpoints checkpoints, Run<BlockFactors> run) {
    Smoothing smoothing = progress.smoothing;
    int k = progress.choice.rank();
    Position next;
    do {
      progress.offerTo(checkpoints, run);
      next = progress.now().next(k, smoothing.value());
      progress.moveTo(next);
      if (smoothing.follow(next.lower(smoothing.value(), k), next.spectrum().figures().misfit())) {
        progress.keepIfBest();
      }
      next.record(smoothing.value(), k, run);
    } while (!run.isOver(smoothing.value() / next.spectrum().value(0), smoothing.stalled()));
    return run.stopReason() == StopReason.CONVERGED ? next : progress.best();
  }

  /** Returns the most numbers that a pass sums for a column. */
  private int widestSum(BlockMatrix matrix) {
    return IntStream.rangeClosed(
            rank.orElse(1), rank.orElseGet(() -> RankSearch.largestRank(matrix)))
        .map(
            k ->
                k
                    + Math.max(
                        Preconditioner.width(matrix.columns().size(), k), Position.SPARE_VECTORS))
        .max()
        .orElseThrow();
  }

  /** Equal values have an exact answer of rank 1, however few of them there are. */
  private Result<BlockFactors> constant(ShortSide side, Run<BlockFactors> run) {
    int width = rank.orElse(1);
    double value = side.matrix().values().max();
    BlockFactors answer =
        new BlockFactors(
            side,
            side.entries()
                .map(
                    block ->
                        Matrix.of(block.pattern().rows(), width, (i, a) -> a == 0 ? value : 0)),
            side.ranges()
                .map(range -> Matrix.of(range[1] - range[0], width, (j, a) -> a == 0 ? 1 : 0)));
    run.record(0, 0, 0, () -> answer);
    run.isOver(0, false);
    return run.result(answer);
  }

  private void requireUsableRank(int shorterSide) {
    Require.that(shorterSide > 1, "hm-irls needs at least 2 rows and 2 columns");
    int largest = Math.min(shorterSide - 1, MOST_RANK);
    Require.that(
        rank.orElse(1) <= largest,
        "rank %d is too large for a matrix whose shorter side is %d; the largest usable rank is %d",
        rank.orElse(1),
        shorterSide,
        largest);
  }
}
