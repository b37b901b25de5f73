package irls.core.completion.variational;

import irls.core.completion.Prior;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Checkpoints.Saved;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Matrix;
import irls.core.solve.Controls;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Run;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The loop of {@link irls.core.completion.VariationalIrls}. Both sides stay in their blocks. */
public record Sweeps(Controls controls, int rank) {
  /** Variances of the noise, as shares of the variance of the values. */
  private static final double FIRST_NOISE = 0.6;

  private static final double LEAST_NOISE = 1e-9;

  /**
   * From a cold start the gain is averaged over this many sweeps: a factor can take a few to
   * emerge.
   */
  private static final int WINDOW = 5;

  /** All that a sweep needs of the last one, besides the columns' beliefs. */
  private record State(
      Prior rows, Prior columns, double noise, List<Double> bounds, List<Iteration> trace)
      implements Serializable {}

  public Result<BlockPosterior> solve(
      BlockMatrix matrix,
      Optional<EarlierPosterior> earlier,
      Checkpoints checkpoints,
      Listener<BlockPosterior> listener) {
    Run<BlockPosterior> run = new Run<>(controls, listener);
    Moments values = matrix.values();
    Blocks<Links> byRow = Links.of(matrix).keep();
    Blocks<Links> byColumn = Links.of(matrix.transpose()).keep();
    // Equal values leave a model with no scale to convert.
    Optional<EarlierPosterior> warm =
        earlier.filter(fit -> fit.predictor().noiseVariance() > 0 && values.deviation() > 0);
    Saved<State, Matrix> start =
        checkpoints
            .<State, Matrix>restore()
            .or(() -> warm.map(fit -> warmStart(fit, values)))
            .orElseGet(() -> coldStart(matrix, byRow, byColumn));
    run.continueAfter(start.state().trace());
    Side rows = Side.first(byRow, start.state().rows());
    Side columns = Side.start(byColumn, start.blocks(), start.state().columns());
    double noise = start.state().noise();
    List<Double> bounds = new ArrayList<>(start.state().bounds());
    while (true) {
      rows = rows.update(columns, noise, false);
      columns = columns.update(rows, noise, true);
      noise = Math.max(columns.misfit() / values.count(), LEAST_NOISE);
      bounds.add(
          -Math.log(noise) / 2 - (rows.divergence() + columns.divergence()) / values.count());
      BlockPosterior posterior = new BlockPosterior(rows, columns, noise, values);
      run.record(Math.sqrt(noise) * values.deviation(), 2, () -> posterior);
      if (run.isOver(
          values.deviation() == 0 ? 0 : recentGain(bounds, warm.isPresent() ? 1 : WINDOW), false)) {
        return run.result(posterior);
      }
      checkpoints.offer(
          new State(rows.prior(), columns.prior(), noise, bounds, run.trace()), columns::beliefs);
    }
  }

  private Saved<State, Matrix> coldStart(
      BlockMatrix matrix, Blocks<Links> byRow, Blocks<Links> byColumn) {
    int k = Math.min(rank, Math.min(matrix.rows().size(), matrix.columns().size()));
    return new Saved<>(
        new State(Priors.initial(k), Priors.initial(k), FIRST_NOISE, List.of(), List.of()),
        SpectralStart.of(byRow, byColumn, k, matrix.values().count(), controls.seed()));
  }

  private static Saved<State, Matrix> warmStart(EarlierPosterior fit, Moments values) {
    int k = fit.rowPrior().intercept().length - 1;
    Units units = Units.of(k, 1 / values.deviation());
    double noise = fit.predictor().noiseVariance() / (values.deviation() * values.deviation());
    Prior rows = units.apply(fit.rowPrior());
    // The rows' biases take up the change of the mean.
    rows.intercept()[k] += (fit.predictor().mean() - values.mean()) / values.deviation();
    return new Saved<>(
        new State(
            rows,
            units.apply(fit.columnPrior()),
            Math.max(noise, LEAST_NOISE),
            List.of(),
            List.of()),
        fit.columns().get().map(members -> units.apply(PackedBeliefs.pack(members, k))));
  }

  private static double recentGain(List<Double> bounds, int window) {
    int last = bounds.size() - 1;
    return last < window
        ? Double.POSITIVE_INFINITY
        : Math.abs(bounds.get(last) - bounds.get(last - window)) / window;
  }
}
