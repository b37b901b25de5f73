package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Checkpoints.Saved;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.SmallSystems;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Solver;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Harmonic mean IRLS (Kümmerle and Sigl) for exact or nearly exact entries, made scalable by a
 * truncated SVD and conjugate gradients.
 *
 * <p>Each iteration finds the leading singular triplets of the iterate X, lowers the smoothing
 * (eps) to sigma(rank + 1), and solves the least-squares problem weighted by them. The tolerance
 * applies to eps / sigma(1). On noisy data eps settles at the noise level, and the run stops there.
 */
public final class HmIrls extends Configurable<HmIrls> implements Solver<Entries, LowRankMatrix> {
  /** The most numbers in an array of the shorter side: its length times rank (rank + 1) / 2. */
  private static final long MAX_SHARED = 1L << 27;

  /** Singular vectors followed beyond the rank, so that the last needed ones converge quickly. */
  private static final int SPARE_VECTORS = 4;

  private final int rank;
  private final double p;
  private final boolean robust;
  private final int threads;
  private final OptionalInt restarts;

  /** All that an iteration needs of the last one, besides the iterate. */
  private record State(
      MisfitScale misfitScale, Spectrum spectrum, Smoothing smoothing, List<Iteration> trace)
      implements Serializable {}

  private HmIrls(
      Controls controls, int rank, double p, boolean robust, int threads, OptionalInt restarts) {
    super(controls);
    this.rank = Require.atLeast("the rank", rank, 1);
    this.p = Require.between("p", p, 0, 1);
    this.robust = robust;
    this.threads = Require.atLeast("the number of threads", threads, 1);
    this.restarts = restarts;
    Require.that(
        !robust || restarts.isEmpty(),
        "refining is least squares, and would fit the outliers that a robust fit leaves out");
  }

  public static HmIrls ofRank(int rank) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new HmIrls(new Controls(400, 1e-10, 0), rank, 0.1, false, cores, OptionalInt.empty());
  }

  /** Sets the exponent of the Schatten quasi-norm, from 0 (log det) to 1 (nuclear norm). */
  public HmIrls withP(double p) {
    return new HmIrls(controls(), rank, p, robust, threads, restarts);
  }

  /** Sets whether the misfit is reweighted too, which lets some entries be grossly wrong. */
  public HmIrls withRobust(boolean robust) {
    return new HmIrls(controls(), rank, p, robust, threads, restarts);
  }

  /**
   * Goes on to the best least-squares fit of this rank, from the answer and from at most so many
   * random starts. The trace continues, and the tolerance applies to the relative gain of a step.
   */
  public HmIrls withRefinement(int restarts) {
    return new HmIrls(
        controls(),
        rank,
        p,
        robust,
        threads,
        OptionalInt.of(Require.atLeast("the number of restarts", restarts, 0)));
  }

  /** Sets the most threads to use; the default is one for each core. */
  public HmIrls withThreads(int threads) {
    return new HmIrls(controls(), rank, p, robust, threads, restarts);
  }

  @Override
  protected HmIrls with(Controls controls) {
    return new HmIrls(controls, rank, p, robust, threads, restarts);
  }

  public int rank() {
    return rank;
  }

  /** Returns the most restarts, if the answer is refined. */
  public OptionalInt refinement() {
    return restarts;
  }

  public boolean isRobust() {
    return robust;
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

  /** Solves on any engine. The longer side stays in its blocks; the shorter side is shared. */
  public Result<BlockFactors> solveBlocks(
      BlockMatrix matrix,
      Optional<EarlierFit> earlier,
      Checkpoints checkpoints,
      Listener<BlockFactors> listener) {
    if (matrix.rows().size() < matrix.columns().size()) {
      return solveBlocks(
              matrix.transpose().keep(),
              earlier.map(EarlierFit::transpose),
              checkpoints,
              listener.after(BlockFactors::transpose))
          .map(BlockFactors::transpose);
    }
    requireUsableRank(matrix.columns().size());
    Require.that(!matrix.isWeighted() || restarts.isEmpty(), "refining does not take weights");
    Run<BlockFactors> run = new Run<>(controls(), listener);
    if (matrix.values().min() == matrix.values().max()) {
      return constant(matrix, run);
    }
    return reweight(
        matrix,
        checkpoints.<State, Iterate.Part>restore().orElseGet(() -> start(matrix, earlier)),
        checkpoints,
        run);
  }

  private Saved<State, Iterate.Part> start(BlockMatrix matrix, Optional<EarlierFit> earlier) {
    MisfitScale misfitScale = robust ? MisfitScale.of(matrix, p) : MisfitScale.NONE;
    Iterate x =
        earlier
            .map(fit -> Iterate.fittedTo(matrix, fit.columnFactors(), misfitScale))
            .orElseGet(() -> Iterate.start(matrix, misfitScale));
    Spectrum spectrum = x.spectrum(randomBasis(matrix.columns().size()), 6);
    Smoothing smoothing = new Smoothing(misfitScale.firstSmoothing(spectrum.value(rank)));
    return new Saved<>(new State(misfitScale, spectrum, smoothing, List.of()), x.parts());
  }

  private Result<BlockFactors> reweight(
      BlockMatrix matrix,
      Saved<State, Iterate.Part> start,
      Checkpoints checkpoints,
      Run<BlockFactors> run) {
    run.continueAfter(start.state().trace());
    Iterate x = Iterate.of(matrix, start.blocks());
    MisfitScale misfitScale = start.state().misfitScale();
    Spectrum spectrum = start.state().spectrum();
    Smoothing smoothing = start.state().smoothing();
    do {
      checkpoints.offer(new State(misfitScale, spectrum, smoothing, run.trace()), x.parts());
      Iterate previous = x;
      misfitScale = misfitScale.following(previous);
      x =
          new WeightedStep(previous, spectrum.leading(rank), smoothing.value(), p, misfitScale)
              .solve();
      spectrum = x.spectrum(spectrum.right(), 2);
      previous.release();
      smoothing.follow(
          misfitScale.lower(smoothing.value(), spectrum.value(rank)), spectrum.misfit());
      record(run, x, spectrum, smoothing.value());
    } while (!run.isOver(smoothing.value() / spectrum.value(0), smoothing.stalled()));
    if (restarts.isPresent() && run.resume()) {
      x.release();
      return new Refinement(matrix, run)
          .best(spectrum.leading(rank).right(), restarts.getAsInt(), controls().seed());
    }
    return run.result(x.truncate(spectrum.leading(rank)));
  }

  private void record(Run<BlockFactors> run, Iterate x, Spectrum spectrum, double smoothing) {
    run.record(
        spectrum.misfit() * x.unit(),
        smoothing * x.unit(),
        x.passes() + spectrum.passes(),
        () -> x.truncate(spectrum.leading(rank)));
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
    return Qr.of(Draws.of(controls().seed(), 0).gaussian(length, width)).q();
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
