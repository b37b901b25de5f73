package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Checkpoints.Saved;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Matrix;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Solver;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * IRLS for noisy ratings, in which each member's posterior variance takes the place of the
 * smoothing. That makes it variational Bayes for matrix factorisation (Lim and Teh; Raiko, Ilin and
 * Karhunen), with no regularisation parameter.
 *
 * <p>The rank is an upper bound: factors that the data do not support fade. The tolerance applies
 * to the gain of the evidence bound, in nats per entry and sweep.
 */
public final class VariationalIrls extends Configurable<VariationalIrls>
    implements Solver<Entries, RatingModel> {
  public static final int DEFAULT_RANK = 32;

  private static final int MAX_RANK = 1024;

  /** Variances of the noise, as shares of the variance of the values. */
  private static final double FIRST_NOISE = 0.6;

  private static final double LEAST_NOISE = 1e-9;

  /**
   * From a cold start the gain is averaged over this many sweeps: a factor can take a few to
   * emerge.
   */
  private static final int WINDOW = 5;

  private final int rank;
  private final int threads;

  /** All that a sweep needs of the last one, besides the columns' beliefs. */
  private record State(
      Prior rows, Prior columns, double noise, List<Double> bounds, List<Iteration> trace)
      implements Serializable {}

  private VariationalIrls(Controls controls, int rank, int threads) {
    super(controls);
    this.rank = Require.atLeast("the rank", rank, 1);
    this.threads = Require.atLeast("the number of threads", threads, 1);
    Require.that(rank <= MAX_RANK, "the largest usable rank is %d, not %d", MAX_RANK, rank);
  }

  public static VariationalIrls ofRank(int rank) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new VariationalIrls(new Controls(100, 3e-3, 0), rank, cores);
  }

  /** Sets the most threads to use; the default is one for each core. */
  public VariationalIrls withThreads(int threads) {
    return new VariationalIrls(controls(), rank, threads);
  }

  @Override
  protected VariationalIrls with(Controls controls) {
    return new VariationalIrls(controls, rank, threads);
  }

  @Override
  public Result<RatingModel> solve(Entries entries, Listener<RatingModel> listener) {
    return solveBlocks(
            entries.onThreads(threads),
            Optional.empty(),
            Checkpoints.NONE,
            listener.after(BlockPosterior::collect))
        .map(BlockPosterior::collect);
  }

  /** Solves on any engine. Both sides stay in their blocks. */
  public Result<BlockPosterior> solveBlocks(
      BlockMatrix matrix,
      Optional<EarlierFit> earlier,
      Checkpoints checkpoints,
      Listener<BlockPosterior> listener) {
    Run<BlockPosterior> run = new Run<>(controls(), listener);
    Moments values = matrix.values();
    Blocks<Links> byRow = Links.of(matrix).keep();
    Blocks<Links> byColumn = Links.of(matrix.transpose()).keep();
    // Equal values leave a model with no scale to convert.
    Optional<EarlierFit> warm =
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
          new State(rows.prior(), columns.prior(), noise, bounds, run.trace()), columns.beliefs());
    }
  }

  private Saved<State, Matrix> coldStart(
      BlockMatrix matrix, Blocks<Links> byRow, Blocks<Links> byColumn) {
    int k = Math.min(rank, Math.min(matrix.rows().size(), matrix.columns().size()));
    return new Saved<>(
        new State(Prior.initial(k), Prior.initial(k), FIRST_NOISE, List.of(), List.of()),
        SpectralStart.of(byRow, byColumn, k, matrix.values().count(), controls().seed()));
  }

  private static Saved<State, Matrix> warmStart(EarlierFit fit, Moments values) {
    int k = fit.rank();
    Units units = Units.of(k, 1 / values.deviation());
    double noise = fit.predictor().noiseVariance() / (values.deviation() * values.deviation());
    Prior rows = units.apply(fit.rowPrior().orElseThrow());
    // The rows' biases take up the change of the mean.
    rows.intercept()[k] += (fit.predictor().mean() - values.mean()) / values.deviation();
    return new Saved<>(
        new State(
            rows,
            units.apply(fit.columnPrior().orElseThrow()),
            Math.max(noise, LEAST_NOISE),
            List.of(),
            List.of()),
        fit.columns().get().map(members -> units.apply(Belief.pack(members, k))));
  }

  private static double recentGain(List<Double> bounds, int window) {
    int last = bounds.size() - 1;
    return last < window
        ? Double.POSITIVE_INFINITY
        : Math.abs(bounds.get(last) - bounds.get(last - window)) / window;
  }
}
