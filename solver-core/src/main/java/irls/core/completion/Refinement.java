package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.linalg.Cholesky;
import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.SmallSystems;
import irls.core.linalg.Vectors;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.StopReason;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The least-squares fit of a given rank, by damped variable projection (Ruhe and Wedin's second
 * algorithm, as Hong and Fitzgibbon recommend it). For an orthonormal V the rows are eliminated
 * exactly; V takes Levenberg-Marquardt steps, which are kept only if the misfit falls.
 */
final class Refinement {

  /** Dampings, as shares of the mean curvature. Past the second no step can lower the misfit. */
  private static final double FIRST_DAMPING = 1e-2;

  private static final double LARGEST_DAMPING = 1e8;

  /** Restarts end once this many runs have found the least misfit, to seven digits. */
  private static final int CONFIRMATIONS = 3;

  /** On long thin tracks CG crawls; up to this many unknowns the system is then factored. */
  private static final int MAX_DIRECT = 3000;

  private static final ConjugateGradient INNER = new ConjugateGradient(1e-2, 100);

  private final BlockMatrix matrix;
  private final Blocks<EntryBlock> entries;
  private final double unit;
  private final Run<BlockFactors> run;
  private boolean direct;

  /** The rows' best fit for one V, and the linearisation there. */
  private record Point(Matrix v, Blocks<RowSystems> rows, Sums sums) {}

  private record Sums(double squares, Matrix gradient, Matrix grams, double curvature)
      implements Serializable {
    static Sums of(EntryBlock block, RowSystems rows) {
      Matrix zero = Matrix.zeros(rows.vs().rows(), rows.us().columns());
      double[] misfit = rows.iterate(block, zero, zero).misfit();
      double[] counts =
          IntStream.range(0, rows.us().rows()).mapToDouble(block.pattern()::length).toArray();
      double curvature = rows.us().scaleRows(counts).dot(rows.us());
      return new Sums(
          Vectors.dot(misfit, misfit),
          rows.gradient(block, zero),
          rows.columnGrams(block),
          curvature);
    }

    Sums plus(Sums other) {
      return new Sums(
          squares + other.squares,
          gradient.plus(other.gradient),
          grams.plus(other.grams),
          curvature + other.curvature);
    }
  }

  Refinement(BlockMatrix matrix, Run<BlockFactors> run) {
    this.matrix = matrix;
    this.entries = matrix.blocks();
    this.unit = Iterate.unit(matrix);
    this.run = run;
  }

  /** Refines from {@code start}, then from random starts, and returns the best fit. */
  Result<BlockFactors> best(Matrix start, int restarts, long seed) {
    Point best = descend(start);
    StopReason reason = run.stopReason();
    int found = 1;
    for (int restart = 1;
        restart <= restarts && found < CONFIRMATIONS && !isExact(best) && run.resume();
        restart++) {
      Point point = descend(Draws.of(seed, restart).gaussian(start.rows(), start.columns()));
      double ratio = point.sums().squares() / best.sums().squares();
      found = Math.abs(ratio - 1) < 1e-7 ? found + 1 : ratio < 1 ? 1 : found;
      if (ratio < 1 - 1e-7) {
        best.rows().release();
        best = point;
        reason = run.stopReason();
      } else {
        point.rows().release();
      }
    }
    return new Result<>(factors(best), reason, run.trace());
  }

  private Point descend(Matrix start) {
    Point point = at(start);
    double damping = FIRST_DAMPING;
    double gain;
    do {
      Point current = point;
      ConjugateGradient.Solution step =
          step(current, damping * current.sums().curvature() / current.v().data().length);
      Point trial = at(current.v().plus(Matrix.wrap(start.rows(), start.columns(), step.x())));
      double ratio = trial.sums().squares() / current.sums().squares();
      point = ratio < 1 ? trial : current;
      (ratio < 1 ? current : trial).rows().release();
      // Little gain means convergence only if the step was not held back by the damping.
      gain =
          isExact(point) || damping > LARGEST_DAMPING
              ? 0
              : damping <= FIRST_DAMPING ? Math.abs(1 - ratio) : 1;
      damping = Math.max(ratio < 1 ? damping / 10 : damping * 10, 1e-14);
      Point reached = point;
      run.record(
          unit * Math.sqrt(point.sums().squares() / matrix.values().count()),
          step.steps() + 3,
          () -> factors(reached));
    } while (!run.isOver(gain, false));
    return point;
  }

  private Point at(Matrix basis) {
    Matrix v = Qr.of(basis).q();
    double scale = unit;
    Blocks<RowSystems> rows = entries.map(block -> RowSystems.fittedTo(block, scale, v)).keep();
    return new Point(v, rows, entries.sum(rows, Sums::of, Sums::plus));
  }

  private ConjugateGradient.Solution step(Point point, double damping) {
    double[] gradient = point.sums().gradient().data();
    int k = point.v().columns();
    double ridge = Math.max(damping, Double.MIN_NORMAL);
    if (direct) {
      Matrix system =
          entries.sum(point.rows(), (block, rows) -> rows.reducedMatrix(block), Matrix::plus);
      return new ConjugateGradient.Solution(
          Cholesky.ofSemidefinite(system.plusDiagonal(ridge)).solve(gradient), 1);
    }
    ConjugateGradient.Solution step =
        INNER.solve(
            d ->
                RowSystems.times(entries, point.rows(), Matrix.wrap(d.length / k, k, d), ridge)
                    .data(),
            gradient,
            SmallSystems.of(point.sums().grams(), k, ridge)::solveAll);
    direct = step.steps() == INNER.maxSteps() && gradient.length <= MAX_DIRECT;
    return step;
  }

  private boolean isExact(Point point) {
    return point.sums().squares() < 1e-22 * matrix.values().count();
  }

  private BlockFactors factors(Point point) {
    double scale = unit;
    return new BlockFactors(matrix, point.rows().map(rows -> rows.us().times(scale)), point.v());
  }
}
