package irls.core.linalg;

import java.util.function.UnaryOperator;

/**
 * Preconditioned conjugate gradients for a symmetric positive definite system.
 *
 * @param tolerance the factor by which the preconditioned residual must fall
 * @param maxSteps the most products with the system's matrix
 */
public record ConjugateGradient(double tolerance, int maxSteps) {

  /** An approximate solution and the number of products it took. */
  public record Solution(double[] x, int steps) {}

  /** Solves A x = b from x = 0. Both operators return a new array; {@code b} is not modified. */
  public Solution solve(
      UnaryOperator<double[]> apply, double[] b, UnaryOperator<double[]> precondition) {
    double[] x = new double[b.length];
    double[] residual = b.clone();
    double[] direction = precondition.apply(residual);
    double size = Vectors.dot(residual, direction);
    double goal = tolerance * tolerance * size;
    int steps = 0;
    while (steps < maxSteps && size > goal) {
      double[] image = apply.apply(direction);
      steps++;
      double curvature = Vectors.dot(direction, image);
      if (!(curvature > 0)) {
        break; // rounding has used up the system's definiteness
      }
      Vectors.add(x, size / curvature, direction);
      Vectors.add(residual, -size / curvature, image);
      double[] next = precondition.apply(residual);
      double nextSize = Vectors.dot(residual, next);
      Vectors.add(next, nextSize / size, direction);
      direction = next;
      size = nextSize;
    }
    return new Solution(x, steps);
  }
}
