package irls.core.completion.variational;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Checkpoints;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Matrix;
import irls.core.solve.Controls;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Run;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The loop of {@link irls.core.completion.VariationalIrls}. Both sides stay in their blocks. */
public record Sweeps(Controls controls, int rank) {
  /**
   * First variances of the noise, as shares of the variance of the values. Too high a one would
   * silence weak factors.
   */
  private static final double RATINGS_NOISE = 0.2;

  private static final double TABLE_NOISE = 0.05;

  /** All that a sweep needs of the last one, besides both sides' beliefs. */
  private record State(
      Side.Learnt rows, Side.Learnt columns, Convergence convergence, List<Iteration> trace)
      implements Serializable {}

  private record Position(Side rows, Side columns, Convergence convergence) {
    Position(Starts.Sides sides, double noise) {
      this(sides.rows(), sides.columns(), Convergence.at(noise));
    }
  }

  /** What a fit may draw on besides the entries. */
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
    return solve(
        Problem.ofRatings(matrix, known.rows(), known.columns(), controls.seed()),
        known.earlier(),
        checkpoints,
        run);
  }

  /** Fits a table of measurements, which has few columns. */
  public Result<TablePosterior> solveTable(BlockMatrix matrix, Listener<TablePosterior> listener) {
    Run<BlockPosterior> run = new Run<>(controls, listener.after(BlockPosterior::ofTable));
    return solve(Problem.ofTable(matrix, controls.seed()), Optional.empty(), Checkpoints.NONE, run)
        .map(BlockPosterior::ofTable);
  }

  private Result<BlockPosterior> solve(
      Problem problem,
      Optional<EarlierPosterior> earlier,
      Checkpoints checkpoints,
      Run<BlockPosterior> run) {
    Moments values = problem.values();
    Position at = restore(problem, checkpoints, run).orElseGet(() -> start(problem, earlier));
    while (true) {
      Convergence convergence = at.convergence();
      InnerSolver solver =
          problem.isTable()
              ? InnerSolver.EXACT
              : convergence.isSharp() ? InnerSolver.sharp(at.rows().rank() + 1) : InnerSolver.NOISY;
      Side.Fresh rows =
          at.rows().update(at.columns().send(), convergence.noise(), solver, problem.isTable());
      Side.Fresh columns = at.columns().update(rows.send(), convergence.noise(), solver, false);
      convergence =
          convergence.after(
              columns.totals().misfit() / values.count(),
              (rows.bound() + columns.bound()) / values.count(),
              rows.meanWeight() * columns.meanWeight());
      Balance balance =
          Balance.of(rows.totals(), columns.totals(), values.count(), convergence.leastPower());
      at =
          new Position(
              rows.side().in(balance.rows(), rows.meanWeight()),
              columns.side().in(balance.columns(), columns.meanWeight()),
              convergence.withPowers(balance.powers()));

      double misfit =
          columns.totals().misfit()
              / values.count()
              * (rows.totals().inverseWeights() / values.count())
              * (columns.totals().inverseWeights() / values.count());
      BlockPosterior posterior =
          new BlockPosterior(
              problem,
              at.rows(),
              at.columns(),
              new BlockPosterior.Figures(convergence.noise(), misfit, balance.powers()),
              rank);
      run.record(Math.sqrt(posterior.expectedMisfit()), 2, () -> posterior);
      if (run.isOver(values.deviation() == 0 ? 0 : convergence.recentGain(), false)) {
        return run.result(posterior);
      }
      offer(at, checkpoints, run);
    }
  }

  private Position start(Problem problem, Optional<EarlierPosterior> earlier) {
    double deviation = problem.values().deviation();
    int usable = Math.min(rank, problem.shorterSide());
    Starts starts = new Starts(problem, controls.seed());
    // Equal values leave a model with no scale to convert.
    return earlier
        .filter(fit -> fit.predictor().noiseVariance() > 0 && deviation > 0)
        .map(
            fit ->
                new Position(
                    starts.warm(fit, usable),
                    fit.predictor().noiseVariance() / (deviation * deviation)))
        .orElseGet(
            () ->
                new Position(starts.cold(usable), problem.isTable() ? TABLE_NOISE : RATINGS_NOISE));
  }

  private static void offer(Position at, Checkpoints checkpoints, Run<?> run) {
    checkpoints.offer(
        new State(at.rows().learnt(), at.columns().learnt(), at.convergence(), run.trace()),
        () ->
            at.rows()
                .beliefs()
                .zip(at.columns().beliefs(), (rows, columns) -> List.of(rows, columns)));
  }

  private static Optional<Position> restore(Problem problem, Checkpoints checkpoints, Run<?> run) {
    return checkpoints
        .<State, List<Matrix>>restore()
        .map(
            saved -> {
              State state = saved.state();
              run.continueAfter(state.trace());
              Blocks<Matrix> rows = saved.blocks().map(both -> both.get(0));
              return new Position(
                  new Side(problem.rows(), rows, List.of(), state.rows()),
                  new Side(
                      problem.columns(),
                      saved.blocks().map(both -> both.get(1)),
                      List.of(saved.blocks()),
                      state.columns()),
                  state.convergence());
            });
  }
}
