package irls.core.sparse;

import irls.core.solve.Require;

/** A penalty g on a vector, and the thresholding operator that belongs to it. */
public sealed interface Regularizer permits Power, BestTerms {

  /** Returns the sum of |x_i|^q, for q from 0 (the number of non-zero entries) to 2 (ridge). */
  static Regularizer power(double q) {
    return new Power(Require.between("the exponent", q, 0, 2), false);
  }

  /** Returns the constraint to {@code count} non-zero entries. */
  static Regularizer bestTerms(int count) {
    return bestGroups(count, 1);
  }

  /** Returns the constraint to {@code count} non-zero groups of {@code width} adjacent entries. */
  static Regularizer bestGroups(int count, int width) {
    return new BestTerms(
        Require.atLeast("the sparsity", count, 1), Require.atLeast("the width", width, 1), false);
  }

  /** Returns this penalty with the constraint that no entry is negative. */
  Regularizer nonNegative();

  boolean isNonNegative();

  /** Returns the q in g(c x) = c^q g(x). */
  double degree();

  /** Returns the x that minimises |x - z|^2 + weight g(x). */
  double[] threshold(double[] z, double weight);

  /** Returns a minimiser, local if g is not convex, of the misfit plus weight g(x). */
  double[] minimize(NormalEquations misfit, double weight, double[] start);
}
