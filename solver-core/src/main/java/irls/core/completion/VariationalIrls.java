package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.variational.BlockPosterior;
import irls.core.completion.variational.Sweeps;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Solver;
import java.util.List;

/**
 * IRLS for noisy ratings, in which each member's posterior variance takes the place of the
 * smoothing. That makes it variational Bayes for matrix factorisation (Lim and Teh; Raiko, Ilin and
 * Karhunen), with no regularisation parameter. The ridges of its prior follow MacKay (<a
 * href="https://doi.org/10.1162/neco.1992.4.3.415">doi:10.1162/neco.1992.4.3.415</a>).
 *
 * <p>The rank is an upper bound: factors that the data do not support are dropped, and are zeros in
 * the estimate. The tolerance applies to the gain of the evidence bound, in nats per entry and
 * sweep.
 */
public final class VariationalIrls extends Configurable<VariationalIrls>
    implements Solver<Entries, RatingModel> {
  public static final int DEFAULT_RANK = 32;

  private static final int MAX_RANK = 1024;

  private final int rank;
  private final int threads;

  private VariationalIrls(Controls controls, int rank, int threads) {
    super(controls);
    this.rank = Require.atLeast("the rank", rank, 1);
    this.threads = Require.atLeast("the number of threads", threads, 1);
    Require.that(rank <= MAX_RANK, "the largest usable rank is %d, not %d", MAX_RANK, rank);
  }

  public static VariationalIrls ofRank(int rank) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new VariationalIrls(new Controls(100, 5e-4, 0), rank, cores);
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
            Sweeps.PriorInformation.NONE,
            Checkpoints.NONE,
            listener.after(VariationalIrls::collect))
        .map(VariationalIrls::collect);
  }

  /** Solves on any engine. Internal. */
  public Result<BlockPosterior> solveBlocks(
      BlockMatrix matrix,
      Sweeps.PriorInformation known,
      Checkpoints checkpoints,
      Listener<BlockPosterior> listener) {
    return new Sweeps(controls(), rank).solve(matrix, known, checkpoints, listener);
  }

  static RatingModel collect(BlockPosterior posterior) {
    return new RatingModel(
        posterior.predictor(),
        posterior.rows().beliefs().collect().stream().flatMap(List::stream).toList(),
        posterior.columns().beliefs().collect().stream().flatMap(List::stream).toList());
  }
}
