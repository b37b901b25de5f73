package irls.core.completion.variational;

import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.FloatTable;
import irls.core.linalg.Pattern;
import java.util.List;

/**
 * The other side as the regressors of a {@link QuickStep}. A member's fitted value is x . (its
 * factors, its bias, 1), so at rank 2 there are these rows:
 *
 * <pre>
 *   x, for each partner     | v0    v1    1  bias |
 *   sums, for each member   | v0^2  v1^2  1  var(v0)  var(v1)  var(bias) |
 * </pre>
 *
 * @param sums over the member's entries, with their weights w
 */
record Partners(FloatTable x, FloatTable noiseWeights, FloatTable sums) {
  /** Takes {@link PackedBeliefs} in several parts. */
  static Partners of(List<FloatTable> parts, SparseRows entries) {
    int unknowns = parts.get(0).width() / 2;
    int rank = unknowns - 1;
    FloatTable.Conversion regressors =
        (belief, from, row, at) -> {
          for (int a = 0; a < rank; a++) {
            row[at + a] = belief[from + a];
          }
          row[at + rank] = 1;
          row[at + unknowns] = belief[from + rank];
        };
    FloatTable.Conversion weight = (belief, from, row, at) -> row[at] = belief[from + 2 * unknowns];
    FloatTable.Conversion moments =
        (belief, from, row, at) -> {
          float w = belief[from + 2 * unknowns];
          for (int a = 0; a < unknowns; a++) {
            row[at + a] = w * belief[from + a] * belief[from + a];
            row[at + unknowns + a] = w * belief[from + unknowns + a];
          }
          row[at + rank] = w;
        };
    return new Partners(
        FloatTable.of(new FloatTable.Rows(parts, unknowns + 1, regressors)),
        FloatTable.of(new FloatTable.Rows(parts, 1, weight)),
        entries
            .pattern()
            .times(entries.weights(), new FloatTable.Rows(parts, 2 * unknowns, moments)));
  }

  /** Sets the w and t of a member's entries. */
  void read(SparseRows entries, int member, float[] weights, float[] targets) {
    Pattern pattern = entries.pattern();
    for (int e = 0, start = pattern.start(member); e < pattern.length(member); e++) {
      weights[e] =
          (float) entries.weight(start + e) * noiseWeights.get(pattern.column(start + e), 0);
      targets[e] = (float) entries.values()[start + e];
    }
  }

  /** Sets a member's sums of w x^2 and of w var(x). The 1 in x has no variance. */
  void diagonal(int member, float[] squares, float[] partnerVariances) {
    int unknowns = squares.length - 1;
    for (int a = 0; a < unknowns; a++) {
      squares[a] = sums.get(member, a);
      partnerVariances[a] = sums.get(member, unknowns + a);
    }
    partnerVariances[unknowns] = partnerVariances[unknowns - 1];
    partnerVariances[unknowns - 1] = 0;
  }
}
