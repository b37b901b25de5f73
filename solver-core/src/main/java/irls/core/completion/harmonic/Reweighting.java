package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.EarlierFactors;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.SmallSystems;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.StopReason;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The loop of {@link irls.core.completion.HmIrls}. The longer side stays in its blocks, and the
 * shorter side is shared.
 *
 * @param restarts the most random restarts of a refinement, if there is to be one
 */
public record Reweighting(
    Controls controls, int rank, double p, boolean robust, OptionalInt restarts) {
  /** The most numbers in an array of the shorter side: its length times rank (rank + 1) / 2. */
  private static final long MAX_SHARED = 1L << 27;

  /** Singular vectors followed beyond the rank, so that the last needed ones converge quickly. */
  private static final int SPARE_VECTORS = 4;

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
    if (matrix.values().min() == matrix.values().max()) {
      return constant(matrix, run);
    }
    Progress progress =
        Progress.restore(checkpoints, matrix, run).orElseGet(() -> start(matrix, earlier));
    Progress.Position end = reweight(progress, checkpoints, run);
    if (restarts.isPresent() && run.resume()) {
      end.x().release();
      return new Refinement(matrix, run)
          .best(end.spectrum().leading(rank).right(), restarts.getAsInt(), controls.seed());
    }
    return run.result(end.truncate(rank));
  }

  private Progress start(BlockMatrix matrix, Optional<EarlierFactors> earlier) {
    MisfitScale misfitScale = robust ? MisfitScale.of(matrix, p) : MisfitScale.plain(p);
    Iterate x =
        earlier
            .map(
                fit ->
                    Iterate.fittedTo(
                        matrix, Matrix.stack(fit.columns().get().collect()), misfitScale))
            .or(() -> AlignedStart.of(matrix, rank, misfitScale, controls.seed()))
            .orElseGet(() -> Iterate.start(matrix, misfitScale));
    Spectrum spectrum = x.spectrum(randomBasis(matrix.columns().size()), 6);
    Smoothing smoothing = new Smoothing(misfitScale.firstSmoothing(spectrum.value(rank)));
    return new Progress(new Progress.Position(x, spectrum), misfitScale, smoothing);
  }

  private Progress.Position reweight(
      Progress progress, Checkpoints checkpoints, Run<BlockFactors> run) {
    Smoothing smoothing = progress.smoothing;
    do {
      progress.offerTo(checkpoints, run);
      Progress.Position last = progress.now();
      progress.misfitScale = progress.misfitScale.following(last.x());
      Iterate x =
          new WeightedStep(
                  last.x(),
                  last.spectrum().leading(rank),
                  smoothing.value(),
                  p,
                  progress.misfitScale)
              .solve();
      Spectrum spectrum = x.spectrum(last.spectrum().right(), 2);
      progress.moveTo(new Progress.Position(x, spectrum));
      if (smoothing.follow(
          progress.misfitScale.lower(smoothing.value(), spectrum.value(rank)), spectrum.misfit())) {
        progress.keepIfBest(rank);
      }
      run.record(
          spectrum.misfit() * x.unit(),
          smoothing.value() * x.unit(),
          x.passes() + spectrum.passes(),
          () -> progress.now().truncate(rank));
    } while (!run.isOver(
        smoothing.value() / progress.now().spectrum().value(0), smoothing.stalled()));
    return run.stopReason() == StopReason.CONVERGED ? progress.now() : progress.best(rank);
  }

  /** Equal values have an exact answer of rank 1, however few of them there are. */
  private Result<BlockFactors> constant(BlockMatrix matrix, Run<BlockFactors> run) {
    int width = rank;
    double value = matrix.values().max();
    BlockFactors answer =
        new BlockFactors(
            matrix,
            matrix
                .blocks()
                .map(b -> Matrix.of(b.pattern().rows(), width, (i, a) -> a == 0 ? value : 0)),
            Matrix.of(matrix.columns().size(), width, (j, a) -> a == 0 ? 1 : 0));
    run.record(0, 0, 0, () -> answer);
    run.isOver(0, false);
    return run.result(answer);
  }

  private Matrix randomBasis(int length) {
    int width = Math.min(rank + SPARE_VECTORS, length);
    return Qr.of(Draws.of(controls.seed(), 0).gaussian(length, width)).q();
  }

  private void requireUsableRank(int shorterSide) {
    Require.that(shorterSide > 1, "hm-irls needs at least 2 rows and 2 columns");
    int largest = Math.min(shorterSide - 1, 1024);
    while ((long) shorterSide * SmallSystems.packedSize(largest) > MAX_SHARED) {
      largest--;
    }
    Require.that(
        rank <= largest,
        "rank %d is too large for a matrix whose shorter side is %d; the largest usable rank is %d",
        rank,
        shorterSide,
        largest);
  }
}
