package irls.core.structured;

import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.operator.Projection;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The constraint Phi X + gain E = y on the unknowns (X, E), where E is absent unless the residual
 * is penalised. The gain gives an entry of E the reach of an entry of X, whatever Phi's scale.
 */
final class Constraint {
  private static final ConjugateGradient INNER = new ConjugateGradient(1e-3, 300);

  private final Measurements problem;
  private final MeasurementOperator operator;
  private final double gain;
  private final UnaryOperator<double[]> inverseGram;

  Constraint(Measurements problem, boolean withResidual) {
    this.problem = problem;
    this.operator = problem.operator();
    this.gain = withResidual ? Projection.gain(operator) : 0;
    this.inverseGram = Projection.inverseGram(operator, gain * gain);
  }

  Matrix matrix(double[] unknowns) {
    return Matrix.wrap(operator.rows(), operator.columns(), Arrays.copyOf(unknowns, entries()));
  }

  /** Returns the unknowns of least norm that meet the constraint. */
  double[] leastNorm() {
    return adjoint(inverseGram.apply(problem.values()));
  }

  /**
   * Returns the unknowns that meet the constraint and minimise z'W z, by conjugate gradients within
   * the null space. The directions that W hardly weighs are those of structured matrices, which the
   * null space avoids, so the system stays well conditioned as the smoothing vanishes.
   */
  ConjugateGradient.Solution leastWeightedNorm(UnaryOperator<double[]> weight, double[] current) {
    ConjugateGradient.Solution step =
        INNER.solve(
            d -> ontoNullSpace(weight.apply(d)),
            ontoNullSpace(ontoNullSpace(weight.apply(current))),
            double[]::clone);
    double[] moved = Vectors.plus(current, -1, step.x());
    Vectors.add(moved, 1, adjoint(inverseGram.apply(problem.residual(apply(moved)))));
    return new ConjugateGradient.Solution(moved, step.steps());
  }

  private double[] ontoNullSpace(double[] z) {
    return Vectors.plus(z, -1, adjoint(inverseGram.apply(apply(z))));
  }

  private double[] apply(double[] unknowns) {
    double[] measured = operator.apply(matrix(unknowns));
    return gain == 0
        ? measured
        : Vectors.plus(measured, gain, Arrays.copyOfRange(unknowns, entries(), unknowns.length));
  }

  private double[] adjoint(double[] z) {
    return Vectors.join(
        operator.adjoint(z).data(), gain == 0 ? new double[0] : Vectors.times(gain, z));
  }

  private int entries() {
    return operator.rows() * operator.columns();
  }
}
