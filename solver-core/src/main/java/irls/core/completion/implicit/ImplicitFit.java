package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.EarlierFactors;
import irls.core.linalg.Matrix;
import irls.core.solve.Controls;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Scores for implicit feedback, as low rank plus sparse: {@link Loss}, after Hu, Koren and Volinsky
 * (<a href="https://doi.org/10.1109/ICDM.2008.22">doi:10.1109/ICDM.2008.22</a>), and {@link
 * Neighbours}, after Paudel and others (<a
 * href="https://doi.org/10.1145/2955101">doi:10.1145/2955101</a>). The tolerance applies to the
 * share of the loss that a sweep removes.
 *
 * @param neighbours how many each column has
 * @param leastLiked positive; an entry below it is not fitted
 * @param given the settings that need no search
 */
public record ImplicitFit(
    Controls controls, int rank, int neighbours, double leastLiked, Tuning given) {
  public static final Controls USUAL = new Controls(50, 3e-3, 0);

  /** Under a strong ridge, small random factors gain little until they have grown. */
  private static final int FEWEST_COLD_SWEEPS = 4;

  private static final int PASSES_PER_SWEEP = 2;
  private static final int MOST_RANK = 1024;
  private static final int MOST_NEIGHBOURS = 2000;

  /** All that a sweep needs of the last one, besides both sides' factors. */
  private record State(SearchResult choice, double loss, List<Iteration> trace)
      implements Serializable {}

  private record Position(SearchResult choice, Factors factors, double loss) {
    Position sweep() {
      Factors next = factors.sweep();
      return new Position(choice, next, next.value());
    }
  }

  public ImplicitFit {
    Require.between("the rank", rank, 1, MOST_RANK);
    Require.between("the number of neighbours", neighbours, 1, MOST_NEIGHBOURS);
  }

  /** Solves on any engine. A listener is shown the factors alone. */
  public Result<ImplicitModel> solve(
      BlockMatrix matrix,
      Optional<EarlierFactors> earlier,
      Checkpoints checkpoints,
      Listener<ImplicitModel> listener) {
    Run<ImplicitModel> run = new Run<>(controls, listener);
    Events events = Events.of(liked(matrix));
    Position at = restore(events, checkpoints, run).orElseGet(() -> start(events, earlier));
    int fewestSweeps = earlier.isPresent() ? 1 : FEWEST_COLD_SWEEPS;
    while (true) {
      offer(at, checkpoints, run);
      Position last = at;
      at = last.sweep();
      ImplicitModel lowRank = model(events, at, Scores.of(events, at.factors()));
      run.record(lowRank.misfit(), PASSES_PER_SWEEP, () -> lowRank);
      double gain = Math.abs(last.loss() / at.loss() - 1);
      if (run.isOver(run.trace().size() < fewestSweeps ? Double.POSITIVE_INFINITY : gain, false)) {
        return run.result(
            model(events, at, withNeighbours(events, lowRank.scores(), at.choice().tuning())));
      }
    }
  }

  private Position start(Events events, Optional<EarlierFactors> earlier) {
    SearchResult choice = Search.choose(this, events);
    Factors factors =
        earlier
            .map(fit -> Factors.of(events, fit.rows().get(), fit.columns().get(), choice.tuning()))
            .orElseGet(() -> Factors.random(events, rank, controls.seed(), choice.tuning()));
    return new Position(choice, factors, Double.POSITIVE_INFINITY);
  }

  private Scores withNeighbours(Events events, Scores factors, Tuning tuning) {
    double share = tuning.get(Hyperparameter.NEIGHBOUR_SHARE);
    return share == 0
        ? factors
        : Blend.Scale.of(events, factors, controls.seed()).blend(neighbours(tuning)).at(share);
  }

  Neighbours neighbours(Tuning tuning) {
    return Neighbours.of(neighbours, tuning, controls.seed());
  }

  private static void offer(Position at, Checkpoints checkpoints, Run<?> run) {
    checkpoints.offer(
        new State(at.choice(), at.loss(), run.trace()),
        at.factors().rows().factors(),
        at.factors().columns().factors());
  }

  private static Optional<Position> restore(Events events, Checkpoints checkpoints, Run<?> run) {
    return checkpoints
        .<State, Matrix>restore()
        .map(
            saved -> {
              State state = saved.state();
              run.continueAfter(state.trace());
              Factors factors =
                  Factors.of(events, saved.part(0), saved.part(1), state.choice().tuning());
              return new Position(state.choice(), factors, state.loss());
            });
  }

  private BlockMatrix liked(BlockMatrix matrix) {
    Require.that(
        !matrix.isWeighted(),
        "implicit takes no weights: an entry's value says how much it counts");
    double least = leastLiked;
    Require.that(
        matrix.values().max() >= least,
        "no entry has a value that is %s; the largest is %s",
        least > Double.MIN_NORMAL ? "at least " + least : "positive",
        matrix.values().max());
    return matrix.values().min() >= least
        ? matrix
        : matrix.where((block, i, e) -> block.values()[e] >= least);
  }

  private static ImplicitModel model(Events events, Position at, Scores scores) {
    SideFactors columns = at.factors().columns();
    return new ImplicitModel(
        scores,
        events.matrix(),
        new RowRule(at.factors().loss(), events.typical(), columns.gram(), columns.totals().mass()),
        at.choice(),
        Math.sqrt(columns.totals().misfit() / events.matrix().values().count()));
  }
}
