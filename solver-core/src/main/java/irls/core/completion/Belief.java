package irls.core.completion;

import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** What is known of one row or column: the means and variances of its factors and its bias. */
public record Belief(double[] factors, double bias, double[] factorVariances, double biasVariance)
    implements Serializable {

  /** Returns a row for each member, as {@link #unpack} reads it. */
  static Matrix pack(List<Belief> members, int rank) {
    return Matrix.of(members.size(), 2 * rank + 2, (i, a) -> members.get(i).number(a));
  }

  private double number(int at) {
    int rank = factors.length;
    return at < rank
        ? factors[at]
        : at == rank ? bias : at <= 2 * rank ? factorVariances[at - rank - 1] : biasVariance;
  }

  /** Reads the means (factors, then bias) and, after them, the variances. */
  static Belief unpack(double[] numbers) {
    int rank = numbers.length / 2 - 1;
    return new Belief(
        Arrays.copyOf(numbers, rank),
        numbers[rank],
        Arrays.copyOfRange(numbers, rank + 1, 2 * rank + 1),
        numbers[2 * rank + 1]);
  }
}
