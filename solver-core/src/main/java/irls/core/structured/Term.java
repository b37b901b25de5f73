package irls.core.structured;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.function.UnaryOperator;

/**
 * A penalty at one point of a path: the pieces of the estimate there, and the smoothing (eps).
 *
 * @param scale the weight of a piece whose magnitude is 0
 * @param first the smoothing at the start of the path
 * @param threshold the magnitude above which a piece is large
 * @param count the number of large pieces, whatever order was given
 */
record Term(
    Penalty penalty,
    Structure.Pieces pieces,
    double scale,
    double first,
    double smoothing,
    double threshold,
    int count) {

  /**
   * The pieces that may lie within a gap, as a share of the large ones. This saves a fifth of the
   * products on planted sparse vectors, and four times as many save no more.
   */
  private static final double STRAGGLERS = 0.01;

  /**
   * For p = 0 the threshold is eps. For p = 1 the pieces that tend to 0 stay at a multiple of eps,
   * so the threshold must fall more slowly. Above p = 1 no piece tends to 0.
   */
  private static Term of(
      Penalty penalty, Structure.Pieces pieces, double scale, double first, double smoothing) {
    double threshold =
        penalty.p() > 1 ? 0 : smoothing * Math.pow(first / smoothing, penalty.p() / 2);
    return new Term(
        penalty, pieces, scale, first, smoothing, threshold, countAbove(pieces, threshold));
  }

  /**
   * Starts the smoothing at the largest magnitude, and scales the weight operator to {@code norm}.
   */
  static Term start(Penalty penalty, Matrix x, double norm) {
    Structure.Pieces pieces = penalty.structure().of(x);
    // A given rank may lie beyond the singular values that are found at first.
    for (int found = 0;
        penalty.order() < Penalty.ANY_ORDER
            && found < pieces.magnitudes().length
            && pieces.magnitudes().length <= penalty.order(); ) {
      found = pieces.magnitudes().length;
      pieces = penalty.structure().of(x, pieces, 0);
    }
    double largest = Math.max(Vectors.largestAfter(pieces.magnitudes(), 0), 1e-100);
    double scale = weighsXItself(penalty.structure()) ? norm : norm / squaredNorm(pieces, x);
    return of(penalty, pieces, scale, largest, largest);
  }

  /** Returns whether the pieces are parts of X, and not of its image under a map. */
  static boolean weighsXItself(Structure structure) {
    return structure instanceof GroupSparsity
        || (structure instanceof SingularValues rank && rank.form() != SingularValues.Form.HANKEL);
  }

  /** Estimates |L|^2 by a few steps of the power method from a random matrix. */
  private static double squaredNorm(Structure.Pieces pieces, Matrix x) {
    UnaryOperator<Matrix> gram = pieces.weigh(magnitude -> 1);
    Matrix z = Draws.of(0, 0).gaussian(x.rows(), x.columns());
    for (int step = 0; step < 4 && z.norm() > 0; step++) {
      z = gram.apply(z.times(1 / z.norm()));
    }
    return z.norm() > 0 ? z.norm() : 1;
  }

  Term at(Matrix x) {
    return of(penalty, penalty.structure().of(x, pieces, threshold), scale, first, smoothing);
  }

  Term withMinP(double minP) {
    return of(penalty.withP(Math.max(penalty.p(), minP)), pieces, scale, first, smoothing);
  }

  Term startingAt(double eps) {
    return of(penalty, pieces, scale, eps, eps);
  }

  Term withSmoothingTimes(double factor) {
    return of(penalty, pieces, scale, first, factor * smoothing);
  }

  UnaryOperator<Matrix> weight() {
    return pieces.weigh(this::weightOf);
  }

  UnaryOperator<Matrix> pooledWeight() {
    return pieces.weighPooled(this::weightOf);
  }

  /** Returns the weight (1 + (magnitude / eps)^2)^((p - 2) / 2). */
  private double weightOf(double magnitude) {
    double base = 1 + (magnitude / smoothing) * (magnitude / smoothing);
    return scale * Math.pow(base, penalty.p() / 2 - 1);
  }

  /**
   * Returns the weight that leaves the {@code order} largest pieces free, and penalises all others.
   */
  UnaryOperator<Matrix> weightBeyond(int order) {
    double cut = largestBeyond(order);
    return pieces.weigh(magnitude -> magnitude > cut ? 0 : scale);
  }

  /**
   * Approximates the diagonal of a weight. It is exact for groups. Singular triplets spread over
   * many entries, so the few large ones are ignored. For any other structure only the norm is
   * known.
   */
  Matrix diagonal(UnaryOperator<Matrix> weight, Matrix ones) {
    if (penalty.structure() instanceof GroupSparsity) {
      return weight.apply(ones);
    }

    return penalty.structure() instanceof SingularValues
        ? pieces.weigh(magnitude -> scale).apply(ones)
        : ones.times(0.5);
  }

  /** Keeps the largest pieces of x, if they are parts of x itself. */
  Matrix truncate(Matrix x, int order) {
    if (!weighsXItself(penalty.structure()) || order == Penalty.ANY_ORDER) {
      return x;
    }
    double cut = largestBeyond(order);
    return x.minus(pieces.weigh(magnitude -> magnitude > cut ? 0 : 1).apply(x));
  }

  private static int countAbove(Structure.Pieces pieces, double limit) {
    int count = 0;
    for (double magnitude : pieces.magnitudes()) {
      count += magnitude > limit ? 1 : 0;
    }
    return count;
  }

  int order() {
    return Math.min(count, penalty.order());
  }

  int highestOrder() {
    return Math.min(pieces.magnitudes().length, penalty.order());
  }

  /**
   * Returns the largest magnitude below the threshold, divided by it. A value near 0 means a gap. A
   * few stragglers are ignored, since thousands of true pieces have no gap until the smallest.
   */
  double gap() {
    return Vectors.relative(largestBeyond(countWithStragglers()), threshold);
  }

  /** Returns whether {@link #gap} is at most the given value, which needs no selection. */
  boolean hasGap(double value) {
    return countAbove(pieces, value * threshold) <= countWithStragglers();
  }

  private int countWithStragglers() {
    return (int) ((1 + STRAGGLERS) * count);
  }

  double largestBeyond(int order) {
    // One pass answers the two usual questions, and is many times quicker than a selection.
    if (order == 0 || order == count) {
      return largestUpTo(order == 0 ? Double.POSITIVE_INFINITY : threshold);
    }
    return Vectors.largestAfter(pieces.magnitudes(), order);
  }

  private double largestUpTo(double limit) {
    double largest = 0;
    for (double magnitude : pieces.magnitudes()) {
      largest = magnitude > limit || magnitude < largest ? largest : magnitude;
    }
    return largest;
  }
}
