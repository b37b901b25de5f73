package irls.core.sparse;

import irls.core.linalg.Cholesky;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Require;

/** The misfit |y - A x|^2 through G = A'A and b = A'y, on which an iteration is cheap. */
public final class NormalEquations {
  private static final int POWER_STEPS = 40;

  /** Power iteration approaches the norm from below, and a step must be short enough. */
  private static final double MARGIN = 1.02;

  private final Matrix gram;
  private final double[] target;
  private double norm = Double.NaN;

  private NormalEquations(Matrix gram, double[] target) {
    this.gram = gram;
    this.target = target;
  }

  public static NormalEquations of(Matrix a, double[] y) {
    Require.that(
        a.columns() <= 1 << 14,
        "this method takes at most 16,384 unknowns at a time, not %,d",
        a.columns());
    return new NormalEquations(a.transposeGram(), a.transposeTimes(y));
  }

  /** Returns the misfit plus weight |x - anchor|^2. */
  public NormalEquations near(double[] anchor, double weight) {
    return weight == 0
        ? this
        : new NormalEquations(gram.plusDiagonal(weight), Vectors.plus(target, weight, anchor));
  }

  /** Returns b - G x: half the direction of steepest descent. */
  double[] descent(double[] x) {
    return Vectors.plus(target, -1, gram.times(x));
  }

  /** Returns x'G x. */
  double curvature(double[] x) {
    return Vectors.dot(x, gram.times(x));
  }

  /** Returns the misfit less the constant |y|^2. */
  double value(double[] x) {
    return curvature(x) - 2 * Vectors.dot(target, x);
  }

  /** Returns the minimiser of the misfit plus ridge |x|^2. */
  double[] solve(double ridge) {
    return Cholesky.ofSemidefinite(gram.plusDiagonal(ridge)).solve(target);
  }

  /** Returns the minimiser among the vectors with the given support. */
  double[] solveOn(int[] support) {
    Matrix restricted = gram.selectRows(support).selectColumns(support);
    return Vectors.spread(
        Cholesky.ofSemidefinite(restricted).solve(Vectors.select(target, support)),
        support,
        target.length);
  }

  /** Returns a bound on the norm of G, whose inverse is a safe step. */
  double norm() {
    if (Double.isNaN(norm)) {
      double[] x = Draws.of(0, 0).gaussian(1, target.length).data();
      for (int step = 0; step < POWER_STEPS; step++) {
        x = gram.times(Vectors.times(1 / Math.max(Vectors.norm(x), Double.MIN_NORMAL), x));
      }
      norm = MARGIN * Vectors.norm(x);
    }
    return norm;
  }
}
