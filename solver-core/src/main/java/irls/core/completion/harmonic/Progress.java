package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.solve.Iteration;
import irls.core.solve.Run;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * All that an iteration needs of the last one. Raising a stalled smoothing is a gamble, so the best
 * iterate at which it has rested is kept too.
 */
@SuppressWarnings("ReferenceEquality") // an iterate is its blocks
final class Progress {
  /**
   * A later iterate must lower the objective by this share, which rounding and the blocks do not.
   */
  private static final double CLEAR_GAIN = 1e-6;

  private static final double ROUNDING = 1e-16;

  final Smoothing smoothing;
  MisfitScale misfitScale;
  private Position now;
  private Position kept;

  record Position(Iterate x, Spectrum spectrum) {
    BlockFactors truncate(int rank) {
      return x.truncate(spectrum.leading(rank));
    }
  }

  /**
   * What the driver saves. Each block saves its parts of the same iterates: the present one, then
   * any kept one.
   */
  private record State(
      List<Spectrum> spectra, MisfitScale misfitScale, Smoothing smoothing, List<Iteration> trace)
      implements Serializable {}

  Progress(Position now, MisfitScale misfitScale, Smoothing smoothing) {
    this.now = now;
    this.misfitScale = misfitScale;
    this.smoothing = smoothing;
  }

  static Optional<Progress> restore(Checkpoints checkpoints, BlockMatrix matrix, Run<?> run) {
    return checkpoints
        .<State, List<Iterate.Part>>restore()
        .map(
            saved -> {
              State state = saved.state();
              IntFunction<Position> position =
                  at ->
                      new Position(
                          Iterate.of(matrix, saved.blocks().map(parts -> parts.get(at)).keep()),
                          state.spectra().get(at));
              Progress progress =
                  new Progress(position.apply(0), state.misfitScale(), state.smoothing());
              progress.kept = state.spectra().size() > 1 ? position.apply(1) : null;
              run.continueAfter(state.trace());
              return progress;
            });
  }

  void offerTo(Checkpoints checkpoints, Run<?> run) {
    List<Spectrum> spectra =
        kept == null ? List.of(now.spectrum) : List.of(now.spectrum, kept.spectrum);
    checkpoints.offer(
        new State(spectra, misfitScale, smoothing, run.trace()),
        () ->
            kept == null
                ? now.x.parts().map(part -> List.of(part))
                : now.x.parts().zip(kept.x.parts(), (present, best) -> List.of(present, best)));
  }

  Position now() {
    return now;
  }

  void moveTo(Position next) {
    if (now != kept) {
      now.x.release();
    }
    now = next;
  }

  void keepIfBest(int rank) {
    if (best(rank) == now) {
      if (kept != null) {
        kept.x.release();
      }
      kept = now;
    }
  }

  Position best(int rank) {
    if (kept == null) {
      return now;
    }
    double eps = Math.max(Math.min(now.spectrum.value(rank), kept.spectrum.value(rank)), ROUNDING);
    return objective(now, rank, eps) < (1 - CLEAR_GAIN) * objective(kept, rank, eps) ? now : kept;
  }

  /**
   * The misfit alone would favour an iterate that spends a spare component on one column's
   * outliers.
   */
  private double objective(Position at, int rank, double eps) {
    return misfitScale.loss(at.x)
        + Arrays.stream(at.spectrum.values(), 0, rank)
            .map(value -> misfitScale.penalty(value, eps))
            .sum();
  }
}
