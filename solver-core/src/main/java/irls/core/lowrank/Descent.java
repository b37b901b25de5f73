package irls.core.lowrank;

import irls.core.linalg.Draws;
import irls.core.linalg.LinearMap;
import irls.core.linalg.Matrix;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Plateau;
import irls.core.solve.Result;
import irls.core.solve.Run;

/**
 * A solver {@code S} that lowers the misfit over matrices of fixed rank, from the spectral start.
 * The tolerance applies to the misfit relative to the measurements.
 */
public abstract class Descent<S> extends LowRankSolver<S> {
  static final Controls DEFAULTS = new Controls(3000, 1e-10, 0);

  /** Singular vectors followed beyond the rank, so that the last needed ones converge quickly. */
  private static final int SPARE_VECTORS = 4;

  /** First-order methods cross long, nearly flat stretches and then converge after all. */
  private static final int PATIENCE = 500;

  /** One run's way from an iterate, with its residual, to the next. It may keep state. */
  interface Step {
    LowRankMatrix next(LowRankMatrix x, double[] residual);
  }

  Descent(Controls controls, int rank) {
    super(controls, rank);
  }

  /** Prepares a run, given the leading triplets of the adjoint of the measurements. */
  abstract Step prepare(Measurements problem, Svd start);

  @Override
  final Result<LowRankMatrix> solve(
      Measurements problem, int realRank, Listener<LowRankMatrix> listener) {
    Run<LowRankMatrix> run = new Run<>(controls(), listener);
    MeasurementOperator operator = problem.operator();
    Svd start = leading(operator, operator.adjointMap(problem.values()), realRank);
    Step step = prepare(problem, start);
    LowRankMatrix x = scaledToFit(LowRankMatrix.of(start.truncate(realRank)), problem);
    double[] residual = problem.residual(operator.apply(x));
    Plateau plateau = new Plateau(PATIENCE);
    double misfit;
    do {
      LowRankMatrix next = Vectors.norm(residual) == 0 ? x : step.next(x, residual);
      x = next;
      residual = problem.residual(operator.apply(x));
      misfit = Vectors.relative(Vectors.norm(residual), Vectors.norm(problem.values()));
      run.record(Vectors.rootMeanSquare(residual), 1, () -> next);
    } while (!run.isOver(misfit, plateau.reached(misfit)));
    return run.result(x);
  }

  /** Returns the t that makes t * image nearest to the residual: an exact line search. */
  static double bestStep(double[] image, double[] residual) {
    return Vectors.relative(Vectors.dot(image, residual), Vectors.dot(image, image));
  }

  private Svd leading(MeasurementOperator operator, LinearMap map, int realRank) {
    int width = Math.min(realRank + SPARE_VECTORS, Math.min(operator.rows(), operator.columns()));
    Matrix random = Draws.of(controls().seed(), 0).gaussian(operator.columns(), width);
    return Svd.leading(map, random, 20);
  }

  private static LowRankMatrix scaledToFit(LowRankMatrix x, Measurements problem) {
    return new LowRankMatrix(
        x.left().times(bestStep(problem.operator().apply(x), problem.values())), x.right());
  }
}
