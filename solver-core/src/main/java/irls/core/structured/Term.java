package irls.core.structured;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** A penalty during a run: its smoothing (eps) and weight, on one matrix within the unknowns. */
final class Term {
  /** Below this share of the largest magnitude, rounding decides the order of the pieces. */
  private static final double FLOOR = 1e-15;

  private final Penalty penalty;
  private final int offset;
  private final int rows;
  private final int columns;
  private UnaryOperator<Matrix> weight;
  private double smoothing = Double.POSITIVE_INFINITY;

  Term(Penalty penalty, int offset, int rows, int columns) {
    this.penalty = penalty;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
  }

  /** Lowers eps to the (K + 1)-th magnitude, by at most the factor {@code brake}, and reweights. */
  void follow(double[] unknowns, double brake) {
    Structure.Pieces pieces = penalty.structure().of(part(unknowns));
    double least = Math.max(FLOOR * Vectors.norm(unknowns), Double.MIN_NORMAL);
    double target = Math.max(Vectors.largestAfter(pieces.magnitudes(), penalty.order()), least);
    smoothing =
        Double.isInfinite(smoothing)
            ? target
            : Math.min(smoothing, Math.max(target, brake * smoothing));
    double eps = smoothing;
    weight =
        pieces.weigh(
            magnitude ->
                penalty.weight() * Math.pow(Math.max(magnitude / eps, 1), penalty.p() - 2));
  }

  double smoothing() {
    return smoothing;
  }

  /** Adds this term's weight times z to {@code sum}. */
  void addWeighted(double[] z, double[] sum) {
    double[] weighted = weight.apply(part(z)).data();
    for (int at = 0; at < weighted.length; at++) {
      sum[offset + at] += weighted[at];
    }
  }

  private Matrix part(double[] unknowns) {
    return Matrix.wrap(
        rows, columns, Arrays.copyOfRange(unknowns, offset, offset + rows * columns));
  }
}
