package irls.core.operator;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;

/**
 * A complex operator on {@linkplain ComplexMatrix#interleaved interleaved} matrices, with its
 * measurements interleaved too.
 */
record Interleaving(ComplexOperator complex) implements MeasurementOperator {

  /** Turns all real parts, followed by all imaginary parts, into pairs. */
  static double[] interleave(double[] halves) {
    return Matrix.wrap(2, halves.length / 2, halves).transpose().data();
  }

  @Override
  public int rows() {
    return complex.real().rows();
  }

  @Override
  public int columns() {
    return 2 * complex.real().columns();
  }

  @Override
  public int size() {
    return 2 * complex.real().size();
  }

  @Override
  public double[] apply(Matrix x) {
    return interleave(complex.apply(ComplexMatrix.ofInterleaved(x)));
  }

  @Override
  public Matrix adjoint(double[] z) {
    return complex.adjoint(Matrix.wrap(z.length / 2, 2, z).transpose().data()).interleaved();
  }

  @Override
  public double[] columnNorms() {
    double[] norms = complex.onRealMatrices().columnNorms();
    return interleave(Vectors.join(norms, norms));
  }
}
