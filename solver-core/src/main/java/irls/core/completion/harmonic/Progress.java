package irls.core.completion.harmonic;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.ShortSide;
import irls.core.linalg.Matrix;
import irls.core.solve.Iteration;
import irls.core.solve.Run;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * All that an iteration needs of the last one. Raising a stalled smoothing is a gamble, so the best
 * iterate at which it has rested is kept too. It owns both.
 */
@SuppressWarnings("ReferenceEquality") // an iterate is its blocks
final class Progress {
  /**
   * A later iterate must lower the objective by this share, which rounding and the blocks do not.
   */
  private static final double CLEAR_GAIN = 1e-6;

  private static final double ROUNDING = 1e-16;

  final RankChoice choice;
  final Smoothing smoothing;
  private Position now;
  private Position kept;

  /**
   * What the driver saves. Each block saves its pieces of the same positions: the present one, then
   * any kept one.
   */
  private record State(
      RankChoice choice,
      List<Spectrum.Figures> spectra,
      MisfitScale misfitScale,
      Smoothing smoothing,
      List<Iteration> trace)
      implements Serializable {}

  private record Piece(Iterate.Part part, Matrix right, Matrix vectors) implements Serializable {}

  Progress(RankChoice choice, Position now, Smoothing smoothing) {
    this.choice = choice;
    this.now = now;
    this.smoothing = smoothing;
  }

  static Optional<Progress> restore(Checkpoints checkpoints, ShortSide side, Run<?> run) {
    return checkpoints
        .<State, Piece>restore()
        .map(
            saved -> {
              State state = saved.state();
              IntFunction<Position> position =
                  at -> {
                    Blocks<Piece> pieces = saved.part(at);
                    return new Position(
                        new Iterate(
                            side,
                            pieces.map(Piece::part),
                            side.fromBlocks(pieces.map(Piece::right)),
                            Kept.NOTHING),
                        new Spectrum(
                            state.spectra().get(at),
                            side.fromBlocks(pieces.map(Piece::vectors)),
                            Kept.NOTHING),
                        state.misfitScale(),
                        0);
                  };
              Progress progress =
                  new Progress(state.choice(), position.apply(0), state.smoothing());
              progress.kept = state.spectra().size() > 1 ? position.apply(1) : null;
              run.continueAfter(state.trace());
              return progress;
            });
  }

  void offerTo(Checkpoints checkpoints, Run<?> run) {
    List<Position> positions = kept == null ? List.of(now) : List.of(now, kept);
    checkpoints.offer(
        new State(
            choice,
            positions.stream().map(at -> at.spectrum().figures()).toList(),
            now.misfitScale(),
            smoothing,
            run.trace()),
        () ->
            kept == null
                ? pieces(now).map(piece -> List.of(piece))
                : pieces(now).zip(pieces(kept), (present, best) -> List.of(present, best)));
  }

  private static Blocks<Piece> pieces(Position at) {
    ShortSide side = at.x().side();
    return at.x()
        .parts()
        .zip(side.inBlocks(at.x().right()), Map::entry)
        .zip(
            side.inBlocks(at.spectrum().right()),
            (x, vectors) -> new Piece(x.getKey(), x.getValue(), vectors));
  }

  Position now() {
    return now;
  }

  void moveTo(Position next) {
    if (now != kept) {
      now.close();
    }
    now = next;
  }

  void keepIfBest() {
    if (best() == now) {
      if (kept != null) {
        kept.close();
      }
      kept = now;
    }
  }

  Position best() {
    if (kept == null) {
      return now;
    }
    double eps =
        Math.max(
            Math.min(now.spectrum().value(choice.rank()), kept.spectrum().value(choice.rank())),
            ROUNDING);
    return objective(now, eps) < (1 - CLEAR_GAIN) * objective(kept, eps) ? now : kept;
  }

  /**
   * The misfit alone would favour an iterate that spends a spare component on one column's
   * outliers.
   */
  private double objective(Position at, double eps) {
    MisfitScale misfitScale = now.misfitScale();
    return misfitScale.loss(at.x())
        + Arrays.stream(at.spectrum().values(choice.rank()))
            .map(value -> misfitScale.penalty(value, eps))
            .sum();
  }
}
