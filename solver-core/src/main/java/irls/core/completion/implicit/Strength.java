package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The weight of an entry: ((1 + log(1 + value / typical)) / (1 + log 2))^power, which is 1 for a
 * typical one.
 */
public record Strength(double typical, double power) implements Serializable {
  /** Takes the geometric mean of a matrix's values for typical. */
  static double typicalOf(BlockMatrix matrix) {
    return Math.exp(
        matrix
                .blocks()
                .sum(block -> Arrays.stream(block.values()).map(Math::log).sum(), Double::sum)
            / matrix.values().count());
  }

  /** Returns the base of the power, which the blocks hold in place of a value. */
  static double base(double value, double typical) {
    return (1 + Math.log1p(value / typical)) / (1 + Math.log(2));
  }

  static double raised(double base, double power) {
    return power == 0 ? 1 : power == 1 ? base : Math.pow(base, power);
  }

  double of(double value) {
    return raised(base(value, typical), power);
  }
}
