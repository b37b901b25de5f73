package irls.core.lowrank;

import irls.core.operator.ComplexMatrix;
import irls.core.operator.ComplexMeasurements;
import irls.core.operator.Embedding;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Solver;

/** A solver {@code S} for real or complex matrices of a given rank. */
public abstract class LowRankSolver<S> extends Configurable<S>
    implements Solver<Measurements, LowRankMatrix> {
  final int rank;

  LowRankSolver(Controls controls, int rank) {
    super(controls);
    this.rank = Require.atLeast("the rank", rank, 1);
  }

  /** Solves for the given rank of the real matrix, which is twice that of an embedded one. */
  abstract Result<LowRankMatrix> solve(
      Measurements problem, int realRank, Listener<LowRankMatrix> listener);

  @Override
  public final Result<LowRankMatrix> solve(Measurements problem, Listener<LowRankMatrix> listener) {
    MeasurementOperator operator = problem.operator();
    int copies = operator instanceof Embedding ? 2 : 1;
    Require.usableRank(rank, Math.min(operator.rows(), operator.columns()) / copies - 1);
    return solve(problem, copies * rank, listener);
  }

  public final Result<ComplexMatrix> solve(ComplexMeasurements problem) {
    return solve(problem, Listener.none());
  }

  public final Result<ComplexMatrix> solve(
      ComplexMeasurements problem, Listener<ComplexMatrix> listener) {
    return solve(problem.embed(), listener.after(LowRankSolver::complex))
        .map(LowRankSolver::complex);
  }

  private static ComplexMatrix complex(LowRankMatrix embedded) {
    return ComplexMatrix.nearest(embedded.toDense());
  }
}
