package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * Beliefs as the rows of a matrix. At rank 2 a member's row is
 *
 * <pre>
 *   | u0  u1  bias | var(u0)  var(u1)  var(bias) |
 *     0       rank   rank + 1          2 rank + 1
 * </pre>
 */
final class PackedBeliefs {
  private PackedBeliefs() {}

  static Matrix pack(List<Belief> members, int rank) {
    Matrix packed = Matrix.zeros(members.size(), 2 * (rank + 1));
    for (int i = 0; i < members.size(); i++) {
      Belief member = members.get(i);
      int means = i * packed.columns();
      int variances = means + rank + 1;
      System.arraycopy(member.factors(), 0, packed.data(), means, rank);
      System.arraycopy(member.factorVariances(), 0, packed.data(), variances, rank);
      packed.data()[means + rank] = member.bias();
      packed.data()[variances + rank] = member.biasVariance();
    }
    return packed;
  }

  static Belief unpack(double[] row) {
    int variances = row.length / 2;
    int rank = variances - 1;
    return new Belief(
        Arrays.copyOf(row, rank),
        row[rank],
        Arrays.copyOfRange(row, variances, variances + rank),
        row[variances + rank]);
  }
}
