package irls.core.structured;

import irls.core.linalg.LinearMap;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Svd;
import irls.core.linalg.Vectors;
import irls.core.operator.FactorDesign;
import irls.core.operator.Measurements;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Plateau;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Solver;
import irls.core.sparse.NormalEquations;
import irls.core.sparse.Regularizer;

/**
 * Lee, Wu and Bresler's sparse power factorization (<a
 * href="https://arxiv.org/abs/1312.0525">arXiv:1312.0525</a>; Algorithm 3 of Riedl's thesis): least
 * squares for each factor in turn, among those with few non-zero rows. The last factor keeps its
 * scale, which the printed algorithm drops. The tolerance applies to the relative misfit.
 */
public final class SparsePowerFactorization extends Configurable<SparsePowerFactorization>
    implements Solver<Measurements, LowRankMatrix> {
  private static final int PATIENCE = 5;

  private final int rank;
  private final int rows;
  private final int columns;

  private SparsePowerFactorization(Controls controls, int rank, int rows, int columns) {
    super(controls);
    this.rank = Require.atLeast("the rank", rank, 1);
    this.rows = Require.atLeast("the row sparsity", rows, rank);
    this.columns = Require.atLeast("the column sparsity", columns, rank);
  }

  public static SparsePowerFactorization ofRank(int rank) {
    return new SparsePowerFactorization(
        new Controls(500, 1e-10, 0), rank, Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  /** Sets the number of non-zero rows (s1); by default there is no limit. */
  public SparsePowerFactorization withRowSparsity(int rows) {
    return new SparsePowerFactorization(controls(), rank, rows, columns);
  }

  /** Sets the number of non-zero columns (s2); by default there is no limit. */
  public SparsePowerFactorization withColumnSparsity(int columns) {
    return new SparsePowerFactorization(controls(), rank, rows, columns);
  }

  @Override
  protected SparsePowerFactorization with(Controls controls) {
    return new SparsePowerFactorization(controls, rank, rows, columns);
  }

  @Override
  public Result<LowRankMatrix> solve(Measurements problem, Listener<LowRankMatrix> listener) {
    Run<LowRankMatrix> run = new Run<>(controls(), listener);
    double[] y = problem.values();
    Matrix adjoint = problem.operator().adjoint(y);
    Require.usableRank(rank, Math.min(adjoint.rows(), adjoint.columns()));
    FactorDesign design = new FactorDesign(problem.operator());
    Matrix right =
        Svd.of(largestRows(largestRows(adjoint, rows).transpose(), columns))
            .u()
            .columnRange(0, rank);
    LowRankMatrix x = new LowRankMatrix(Matrix.zeros(adjoint.rows(), rank), right);
    LowRankMatrix best = x;
    double least = Double.POSITIVE_INFINITY;
    Plateau plateau = new Plateau(PATIENCE);
    while (true) {
      Qr v = Qr.of(x.right());
      Qr u = Qr.of(bestFactor(design.ofLeft(v.q()), y, x.left().timesTranspose(v.r()), rows));
      Matrix left = largestRows(u.q(), rows);
      LowRankMatrix next =
          new LowRankMatrix(
              left, bestFactor(design.ofRight(left), y, v.q().timesTranspose(u.r()), columns));
      x = next;
      double[] residual = problem.residual(problem.operator().apply(x));
      double misfit = Vectors.relative(Vectors.norm(residual), Vectors.norm(y));
      // Choosing the support may raise the misfit.
      best = misfit <= least ? next : best;
      least = Math.min(least, misfit);
      LowRankMatrix estimate = best;
      run.record(Vectors.rootMeanSquare(residual), 2, () -> estimate);
      if (run.isOver(misfit, plateau.reached(misfit))) {
        return run.result(best);
      }
    }
  }

  private Matrix bestFactor(LinearMap design, double[] y, Matrix start, int sparsity) {
    Regularizer penalty =
        sparsity < start.rows() ? Regularizer.bestGroups(sparsity, rank) : Regularizer.power(2);
    return Matrix.wrap(
        start.rows(), rank, penalty.minimize(NormalEquations.of(design, y), 0, start.data()));
  }

  private static Matrix largestRows(Matrix x, int count) {
    return Matrix.wrap(
        x.rows(),
        x.columns(),
        Regularizer.bestGroups(Math.min(count, x.rows()), x.columns()).threshold(x.data(), 0));
  }
}
