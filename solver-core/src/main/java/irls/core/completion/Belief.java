package irls.core.completion;

import java.io.Serializable;
import java.util.Arrays;

/** What is known of one row or column: the means and variances of its factors and its bias. */
public record Belief(double[] factors, double bias, double[] factorVariances, double biasVariance)
    implements Serializable {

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
