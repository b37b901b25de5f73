package irls.core.completion.harmonic;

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

  /** Restarts end once this many runs have found the least misfit. */
  private static final int CONFIRMATIONS = 3;

  /** Misfits that differ by less than this share belong to one minimum. */
  private static final double SAME_MINIMUM = 1e-7;

  /** On long thin tracks CG crawls; up to this many unknowns the system is then factored. */
  private static final int MAX_DIRECT = 3000;

  private static final ConjugateGradient INNER = new ConjugateGradient(1e-2, 100);

  private final BlockMatrix matrix;
  private final Blocks<EntryBlock> entries;
  private final double unit;
  private final Run<BlockFactors> run;
  private boolean direct;

  /** The rows' best fit for one V, and the linearisation there. */
  private record Candidate(Matrix v, Blocks<RowSystems> rows, Sums sums) {
    double misfitOver(Candidate other) {
      return sums.squares() / other.sums.squares();
    }

    Candidate replacedBy(Candidate better) {
      rows.release();
      return better;
    }
  }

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
    Candidate best = descend(start);
    StopReason reason = run.stopReason();
    int confirmations = 1;
    for (int restart = 1;
        restart <= restarts && isInDoubt(best, confirmations) && run.resume();
        restart++) {
      Candidate other = descend(Draws.of(seed, restart).gaussian(start.rows(), start.columns()));
      double ratio = other.misfitOver(best);
      if (ratio < 1 - SAME_MINIMUM) {
        best = best.replacedBy(other);
        reason = run.stopReason();
        confirmations = 1;
      } else {
        other.rows().release();
        confirmations += ratio < 1 + SAME_MINIMUM ? 1 : 0;
      }
    }
    return new Result<>(factors(best), reason, run.trace());
  }

  private boolean isInDoubt(Candidate best, int confirmations) {
    return confirmations < CONFIRMATIONS && !isExact(best);
  }

  private Candidate descend(Matrix start) {
    Candidate current = at(start);
    Damping damping = Damping.FIRST;
    double gain;
    do {
      ConjugateGradient.Solution step =
          step(current, damping.share() * current.sums().curvature() / start.data().length);
      Candidate trial = at(current.v().plus(Matrix.wrap(start.rows(), start.columns(), step.x())));
      double ratio = trial.misfitOver(current);
      current = ratio < 1 ? current.replacedBy(trial) : trial.replacedBy(current);
      gain = isExact(current) ? 0 : damping.remainingGain(ratio);
      damping = damping.after(ratio);
      record(current, step.steps());
    } while (!run.isOver(gain, false));
    return current;
  }

  private void record(Candidate reached, int steps) {
    double misfit = unit * Math.sqrt(reached.sums().squares() / matrix.values().count());
    run.record(misfit, steps + 3, () -> factors(reached));
  }

  private Candidate at(Matrix basis) {
    Matrix v = Qr.of(basis).q();
    double scale = unit;
    Blocks<RowSystems> rows = entries.map(block -> RowSystems.fittedTo(block, scale, v)).keep();
    return new Candidate(v, rows, entries.sum(rows, Sums::of, Sums::plus));
  }

  private ConjugateGradient.Solution step(Candidate candidate, double damping) {
    double[] gradient = candidate.sums().gradient().data();
    int k = candidate.v().columns();
    double ridge = Math.max(damping, Double.MIN_NORMAL);
    if (direct) {
      Matrix system =
          entries.sum(candidate.rows(), (block, rows) -> rows.reducedMatrix(block), Matrix::plus);
      return new ConjugateGradient.Solution(
          Cholesky.ofSemidefinite(system.plusDiagonal(ridge)).solve(gradient), 1);
    }
    ConjugateGradient.Solution step =
        INNER.solve(
            d ->
                RowSystems.times(entries, candidate.rows(), Matrix.wrap(d.length / k, k, d), ridge)
                    .data(),
            gradient,
            SmallSystems.of(candidate.sums().grams(), k, ridge)::solveAll);
    direct = step.steps() == INNER.maxSteps() && gradient.length <= MAX_DIRECT;
    return step;
  }

  private boolean isExact(Candidate candidate) {
    return candidate.sums().squares() < 1e-22 * matrix.values().count();
  }

  private BlockFactors factors(Candidate candidate) {
    double scale = unit;
    return new BlockFactors(
        matrix, candidate.rows().map(rows -> rows.us().times(scale)), candidate.v());
  }
}
