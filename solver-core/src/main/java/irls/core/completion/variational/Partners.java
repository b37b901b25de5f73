package irls.core.completion.variational;

import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.FloatTable;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import java.util.List;

/**
 * The other side as the regressors of a {@link QuickStep}. A member's fitted value is x . (its
 * factors, its bias, 1), so at rank 2 a partner's row has x and its variances:
 *
 * <pre>
 *   | v0  v1  1  bias | var(v0)  var(v1)  0  var(bias) |
 * </pre>
 */
record Partners(FloatTable table, float[] noiseWeights) {
  /** Takes {@link PackedBeliefs} in several parts. */
  static Partners of(List<Matrix> parts) {
    int unknowns = PackedBeliefs.unknowns(parts.get(0));
    int count = parts.stream().mapToInt(Matrix::rows).sum();
    Partners partners = new Partners(new FloatTable(count, 2 * (unknowns + 1)), new float[count]);
    int partner = 0;
    for (Matrix part : parts) {
      for (int i = 0; i < part.rows(); i++) {
        partners.set(partner++, part.data(), i * part.columns(), unknowns);
      }
    }
    return partners;
  }

  /** Sets the w and t of a member's entries. */
  void read(SparseRows entries, int member, float[] weights, float[] targets) {
    Pattern pattern = entries.pattern();
    for (int e = 0, start = pattern.start(member); e < pattern.length(member); e++) {
      weights[e] = (float) entries.weight(start + e) * noiseWeights[pattern.column(start + e)];
      targets[e] = (float) entries.values()[start + e];
    }
  }

  private void set(int partner, double[] packed, int from, int unknowns) {
    int rank = unknowns - 1;
    table.set(partner, 0, packed, from, rank);
    table.set(partner, rank, 1);
    table.set(partner, rank + 1, packed[from + rank]);
    table.set(partner, rank + 2, packed, from + unknowns, rank);
    table.set(partner, 2 * rank + 3, packed[from + unknowns + rank]);
    noiseWeights[partner] = (float) packed[from + 2 * unknowns];
  }
}
