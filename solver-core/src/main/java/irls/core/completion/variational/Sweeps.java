package irls.core.completion.variational;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Kept;
import irls.core.completion.members.UserFeatures;
import irls.core.linalg.Matrix;
import irls.core.solve.Controls;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.StopReason;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The loop of {@link irls.core.completion.VariationalIrls}. Both sides stay in their blocks. */
public record Sweeps(Controls controls, int rank) {
  private static final int PASSES_PER_SWEEP = 2;

  /** What a checkpoint holds besides the beliefs. */
  private record SweepState(
      Side.Learnt rows, Side.Learnt columns, Convergence convergence, List<Iteration> trace)
      implements Serializable {}

  /** The input of a sweep. */
  record Position(Side rows, Side columns, Convergence convergence) {}

  /** What a fit may use besides the entries: the features of each side, and a warm start. */
  public record PriorInformation(
      Optional<UserFeatures> rows,
      Optional<UserFeatures> columns,
      Optional<EarlierPosterior> earlier) {
    public static final PriorInformation NONE =
        new PriorInformation(Optional.empty(), Optional.empty(), Optional.empty());
  }

  public Result<BlockPosterior> solve(
      BlockMatrix matrix,
      PriorInformation known,
      Checkpoints checkpoints,
      Listener<BlockPosterior> listener) {
    Run<BlockPosterior> run = new Run<>(controls, listener);
    Problem problem = Problem.of(false, matrix, known, rank, controls.seed());
    Starts starts = new Starts(problem, rank, controls.seed());
    Position first =
        restore(problem, checkpoints, run)
            .orElseGet(() -> known.earlier().map(starts::warm).orElseGet(starts::cold));
    Result<BlockPosterior> fit = iterate(problem, first, checkpoints, run);
    if (fit.stopReason() != StopReason.CONVERGED) {
      return fit;
    }
    return SecondStart.beating(fit.estimate(), matrix, controls.seed())
        .filter(start -> run.resume())
        .map(start -> iterate(problem, starts.warm(start), Checkpoints.NONE, run))
        .filter(second -> second.estimate().expectedRmse() < fit.estimate().expectedRmse())
        .orElse(fit);
  }

  /** Fits a table of measurements, which has few columns. */
  public Result<TablePosterior> solveTable(BlockMatrix matrix, Listener<TablePosterior> listener) {
    Run<BlockPosterior> run = new Run<>(controls, listener.after(BlockPosterior::ofTable));
    Problem problem = Problem.of(true, matrix, PriorInformation.NONE, rank, controls.seed());
    Position first = new Starts(problem, rank, controls.seed()).cold();
    return iterate(problem, first, Checkpoints.NONE, run).map(BlockPosterior::ofTable);
  }

  /** Each sweep takes the four steps in the description of this package. */
  private Result<BlockPosterior> iterate(
      Problem problem, Position first, Checkpoints checkpoints, Run<BlockPosterior> run) {
    long entries = problem.values().count();
    Side rows = first.rows();
    Side columns = first.columns();
    Convergence convergence = first.convergence();
    while (true) {
      InnerSolver solver = InnerSolver.of(problem, convergence, rows.rank());
      Side.Updated newRows = rows.update(columns, convergence.noise(), solver);
      Side.Updated newColumns = columns.update(newRows, convergence.noise(), solver);
      convergence = convergence.after(newRows, newColumns, entries);
      Balance balance =
          Balance.of(newRows.totals(), newColumns.totals(), entries, convergence.minPower());
      rows = newRows.in(balance.rows());
      columns = newColumns.in(balance.columns());
      convergence = convergence.withPowers(balance.powers());

      BlockPosterior.FitFigures figures =
          new BlockPosterior.FitFigures(
              convergence.noise(), meanNoise(newRows, newColumns, entries), balance.powers());
      BlockPosterior posterior = new BlockPosterior(problem, rows, columns, figures, rank);
      run.record(Math.sqrt(posterior.expectedMisfit()), PASSES_PER_SWEEP, () -> posterior);
      // If all values are equal, there is nothing to gain.
      if (run.isOver(problem.values().deviation() == 0 ? 0 : convergence.recentGain(), false)) {
        return run.result(posterior);
      }
      SweepState state = new SweepState(rows.learnt(), columns.learnt(), convergence, run.trace());
      checkpoints.offer(state, rows.beliefs(), columns.beliefs());
    }
  }

  /** Returns the mean variance of the entries' noise, allowing for their members' noise weights. */
  private static double meanNoise(Side.Updated rows, Side.Updated columns, long entries) {
    return columns.totals().misfit()
        / entries
        * (rows.totals().inverseWeights() / entries)
        * (columns.totals().inverseWeights() / entries);
  }

  private static Optional<Position> restore(Problem problem, Checkpoints checkpoints, Run<?> run) {
    return checkpoints
        .<SweepState, Matrix>restore()
        .map(
            saved -> {
              SweepState state = saved.state();
              run.continueAfter(state.trace());

              return new Position(
                  new Side(problem.rows(), saved.part(0), Kept.NOTHING, state.rows()),
                  new Side(problem.columns(), saved.part(1), saved.blocks(), state.columns()),
                  state.convergence());
            });
  }
}
