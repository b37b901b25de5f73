package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.EarlierFactors;
import irls.core.completion.harmonic.BlockFactors;
import irls.core.completion.harmonic.BlockSolver;
import irls.core.completion.harmonic.iteration.IrlsOptions;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Opening;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Solver;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Harmonic mean IRLS for exact or nearly exact entries: Algorithm 1 of Kümmerle and Sigl (<a
 * href="https://arxiv.org/abs/1703.05038">arXiv:1703.05038</a>), made scalable by a truncated SVD
 * and conjugate gradients.
 *
 * <p>Each iteration finds the leading singular triplets of the iterate X, lowers the smoothing
 * (eps) to sigma(rank + 1), and solves the least-squares problem weighted by them. The tolerance
 * applies to eps / sigma(1). On noisy data eps settles at the noise level, and the run stops there.
 *
 * <p>Where it stalls on few entries, it goes on from the {@linkplain Opening leave-one-out start},
 * whose sweeps count as iterations. If their errors come to rest, their estimate is the answer.
 */
public final class HmIrls extends Configurable<HmIrls> implements Solver<Entries, LowRankMatrix> {

  private final OptionalInt rank;
  private final double p;
  private final boolean robust;
  private final Opening opening;
  private final int threads;
  private final OptionalInt restarts;

  private HmIrls(
      Controls controls,
      OptionalInt rank,
      double p,
      boolean robust,
      Opening opening,
      int threads,
      OptionalInt restarts) {
    super(controls);
    this.rank = rank;
    this.p = Require.between("p", p, 0, 1);
    this.robust = robust;
    this.opening = opening;
    this.threads = Require.atLeast("the number of threads", threads, 1);
    this.restarts = restarts;
    Require.that(
        !robust || restarts.isEmpty(),
        "refining is least squares, and would fit the outliers that a robust fit leaves out");
  }

  public static HmIrls ofRank(int rank) {
    return of(OptionalInt.of(Require.atLeast("the rank", rank, 1)));
  }

  /**
   * Returns a solver that finds the rank, which is then that of its estimate. It raises the rank
   * until the entries are fitted exactly or, if they are noisy, takes the lowest rank that does
   * best on some that it holds out. Then it fits all entries, with a fresh iteration limit.
   */
  public static HmIrls ofUnknownRank() {
    return of(OptionalInt.empty());
  }

  private static HmIrls of(OptionalInt rank) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new HmIrls(
        new Controls(400, 1e-10, 0), rank, 0.1, false, Opening.AUTO, cores, OptionalInt.empty());
  }

  /** Sets the exponent of the Schatten quasi-norm, from 0 (log det) to 1 (nuclear norm). */
  public HmIrls withP(double p) {
    return new HmIrls(controls(), rank, p, robust, opening, threads, restarts);
  }

  /** Sets whether the misfit is reweighted too, which lets some entries be grossly wrong. */
  public HmIrls withRobust(boolean robust) {
    return new HmIrls(controls(), rank, p, robust, opening, threads, restarts);
  }

  /**
   * Goes on to the best least-squares fit of this rank, from the answer and from at most {@code
   * restarts} random starts. The trace continues, and the tolerance applies to the relative gain of
   * a step.
   */
  public HmIrls withRefinement(int restarts) {
    return new HmIrls(
        controls(),
        rank,
        p,
        robust,
        opening,
        threads,
        OptionalInt.of(Require.atLeast("the number of restarts", restarts, 0)));
  }

  /** Sets where a run starts. */
  public HmIrls withOpening(Opening opening) {
    return new HmIrls(controls(), rank, p, robust, opening, threads, restarts);
  }

  /** Sets the most threads to use; the default is one for each core. */
  public HmIrls withThreads(int threads) {
    return new HmIrls(controls(), rank, p, robust, opening, threads, restarts);
  }

  @Override
  protected HmIrls with(Controls controls) {
    return new HmIrls(controls, rank, p, robust, opening, threads, restarts);
  }

  /** Returns the rank that was given, and throws if it is to be found. */
  public int rank() {
    return rank.orElseThrow(
        () -> new IllegalStateException("this solver finds the rank; ask its estimate"));
  }

  /** Returns whether the rank is to be found, so that {@link #rank} would throw. */
  public boolean findsRank() {
    return rank.isEmpty();
  }

  /** Returns the most restarts, if the answer is refined. */
  public OptionalInt refinement() {
    return restarts;
  }

  public boolean isRobust() {
    return robust;
  }

  public Opening opening() {
    return opening;
  }

  public double p() {
    return p;
  }

  @Override
  public Result<LowRankMatrix> solve(Entries entries, Listener<LowRankMatrix> listener) {
    return solveBlocks(
            entries.onThreads(threads),
            Optional.empty(),
            Checkpoints.NONE,
            listener.after(BlockFactors::collect))
        .map(BlockFactors::collect);
  }

  /** Returns the leave-one-out start alone, from which another solver can go on. */
  public LowRankMatrix leaveOneOutStart(Entries entries) {
    return onBlocks().startAlone(entries.onThreads(threads), Listener.none()).estimate().collect();
  }

  /** Solves on any engine. Internal. */
  public Result<BlockFactors> solveBlocks(
      BlockMatrix matrix,
      Optional<EarlierFactors> earlier,
      Checkpoints checkpoints,
      Listener<BlockFactors> listener) {
    return onBlocks().solve(matrix, earlier, checkpoints, listener);
  }

  private BlockSolver onBlocks() {
    return new BlockSolver(new IrlsOptions(controls(), rank, p, robust, opening, restarts));
  }
}
