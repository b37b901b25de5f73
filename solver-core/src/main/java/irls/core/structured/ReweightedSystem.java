package irls.core.structured;

import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The matrix mu A* R A + W of an iteration of {@link Girls}, with Jacobi's preconditioner. R drops
 * any measurements that are held out, and holds the weight of any penalty on the residual.
 *
 * @param weight W, the sum of the weights of the penalties on X
 * @param diagonal an approximation of the diagonal of W
 */
record ReweightedSystem(
    ScaledProblem problem,
    double mu,
    UnaryOperator<Matrix> ofResidual,
    UnaryOperator<Matrix> weight,
    double[] diagonal) {

  private static final int SEARCHES = 6;
  private static final int SEARCH_STEPS = 300;

  /**
   * The search for a null vector ends at this squared length. A Gaussian vector has less than that
   * in a given direction once in 125 draws.
   */
  private static final double VANISHED = 1e-4;

  /** An eigenvalue of the preconditioned system below this counts as 0. */
  private static final double SINGULAR = 1e-10;

  /** Returns the change of x that solves the system with the right side mu A* R y. */
  ConjugateGradient.Solution step(Matrix x, double[] residual, ConjugateGradient inner) {
    // The small pieces absorb part of any misfit. Eliminating them leaves mu / (1 + mu gain) as the
    // weight with which the measurements hold a large one.
    double[] jacobi = Vectors.reciprocals(fullDiagonal(mu / (1 + mu * problem.gain())), 0);
    return inner.solve(
        d -> product(d, problem.apply(d)),
        Vectors.times(-1, product(x.data(), Vectors.times(-1, residual))),
        r -> Vectors.times(jacobi, r));
  }

  /**
   * Returns whether some change of X lies in the null spaces of both the operator and the weight.
   * The weight is first deflated in one random direction. The test then also catches a structure
   * with just enough freedom to fit any data, as happens where measurements repeat each other.
   */
  boolean isSingular() {
    Draws draws = Draws.of(0, 1);
    Matrix free = draws.gaussian(problem.operator().rows(), problem.operator().columns());
    Matrix pull = weight.apply(free);
    ReweightedSystem freed =
        new ReweightedSystem(
            problem,
            mu,
            ofResidual,
            z -> weight.apply(z).plus(-Vectors.relative(pull.dot(z), pull.dot(free)), pull),
            diagonal);
    // Solving for y = 0 from a random start leaves only the start's component in the null
    // space.
    Matrix rest = draws.gaussian(free.rows(), free.columns());
    double scale = Arrays.stream(fullDiagonal(mu)).average().orElseThrow();
    for (int search = 0; search < SEARCHES && rest.dot(rest) > VANISHED; search++) {
      double[] measured = problem.apply(rest.data());
      if (Vectors.dot(rest.data(), freed.product(rest.data(), measured))
          <= SINGULAR * scale * rest.dot(rest)) {
        return true;
      }
      // The first solve removes most of the start. The later ones only confirm, and can be
      // rough.
      ConjugateGradient inner = new ConjugateGradient(search == 0 ? 1e-4 : 1e-2, SEARCH_STEPS);
      rest = rest.plus(problem.shaped(freed.step(rest, Vectors.times(-1, measured), inner).x()));
    }
    return false;
  }

  /** Returns mu A* R z + W d: the product with d if z = A d, and the gradient if z = A d - y. */
  private double[] product(double[] d, double[] z) {
    double[] weighted = problem.fitted(ofResidual.apply(problem.fitted(z)).data()).data();
    double[] sum = problem.adjoint(Vectors.times(mu, weighted));
    Vectors.add(sum, 1, weight.apply(problem.shaped(d)).data());
    return sum;
  }

  private double[] fullDiagonal(double misfitWeight) {
    return Vectors.plus(diagonal, misfitWeight, problem.gramDiagonal());
  }
}
