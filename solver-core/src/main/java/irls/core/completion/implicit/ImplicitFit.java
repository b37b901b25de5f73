package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Checkpoints.Saved;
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

  /** All that a sweep needs of the last one, besides both sides' factors. */
  private record State(SearchResult choice, double loss, List<Iteration> trace)
      implements Serializable {}

  public ImplicitFit {
    Require.between("the rank", rank, 1, 1024);
    Require.between("the number of neighbours", neighbours, 1, 2000);
  }

  /** Solves on any engine. A listener is shown the factors alone. */
  public Result<ImplicitModel> solve(
      BlockMatrix matrix,
      Optional<EarlierFactors> earlier,
      Checkpoints checkpoints,
      Listener<ImplicitModel> listener) {
    Run<ImplicitModel> run = new Run<>(controls, listener);
    Events events = Events.of(liked(matrix));
    Optional<Saved<State, List<Matrix>>> saved = checkpoints.restore();
    State state =
        saved
            .map(Saved::state)
            .orElseGet(
                () -> new State(Search.choose(this, events), Double.POSITIVE_INFINITY, List.of()));
    SearchResult choice = state.choice();
    run.continueAfter(state.trace());
    Factors factors =
        saved
            .map(
                at ->
                    new EarlierFactors(
                        () -> at.blocks().map(both -> both.get(0)),
                        () -> at.blocks().map(both -> both.get(1))))
            .or(() -> earlier)
            .map(
                start ->
                    Factors.of(events, start.rows().get(), start.columns().get(), choice.tuning()))
            .orElseGet(() -> Factors.random(events, rank, controls.seed(), choice.tuning()));
    for (double loss = state.loss(); ; loss = factors.value()) {
      Factors last = factors;
      checkpoints.offer(
          new State(choice, loss, run.trace()),
          () ->
              last.rows()
                  .factors()
                  .zip(last.columns().factors(), (rows, columns) -> List.of(rows, columns)));
      factors = last.sweep();
      Scores scores = Scores.of(events, factors);
      ImplicitModel lowRank = model(events, factors, scores, choice);
      run.record(lowRank.misfit(), 2, () -> lowRank);
      boolean growing = earlier.isEmpty() && run.trace().size() < FEWEST_COLD_SWEEPS;
      if (run.isOver(
          growing ? Double.POSITIVE_INFINITY : Math.abs(loss / factors.value() - 1), false)) {
        double share = choice.tuning().get(Hyperparameter.NEIGHBOUR_SHARE);
        return run.result(
            share == 0
                ? lowRank
                : model(events, factors, blend(events, scores, choice.tuning()).at(share), choice));
      }
    }
  }

  Blend blend(Events events, Scores factors, Tuning tuning) {
    return Blend.of(events, factors, Neighbours.of(neighbours, tuning, controls.seed()));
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

  private static ImplicitModel model(
      Events events, Factors factors, Scores scores, SearchResult choice) {
    SideFactors columns = factors.columns();
    return new ImplicitModel(
        scores,
        events.matrix(),
        new RowRule(factors.loss(), events.typical(), columns.gram(), columns.totals().mass()),
        choice,
        Math.sqrt(columns.totals().misfit() / events.matrix().values().count()));
  }
}
