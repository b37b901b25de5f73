package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.EntryBlock;
import java.io.Serializable;

/**
 * The weight of an entry in the loss, which Hu, Koren and Volinsky call its confidence. It is a
 * <em>base</em>, which is 1 for a typical value, to some power. Amounts such as plays have long
 * tails, so their base is (1 + log(1 + value / typical)) / (1 + log 2).
 *
 * @param ofWeights whether the values are weights of events, whose base is sqrt(value / typical)
 */
public record Confidence(double typical, double power, boolean ofWeights) implements Serializable {
  /**
   * Returns the power 1. The typical value is the mean of weights, or the geometric mean of
   * amounts.
   */
  static Confidence baseOf(BlockMatrix matrix, boolean ofWeights) {
    if (ofWeights) {
      return new Confidence(matrix.values().mean(), 1, true);
    }
    return new Confidence(matrix.geometricMean(EntryBlock::values), 1, false);
  }

  static double raised(double base, double power) {
    return power == 0 ? 1 : power == 1 ? base : Math.pow(base, power);
  }

  Confidence to(double otherPower) {
    return new Confidence(typical, otherPower, ofWeights);
  }

  double of(double value) {
    return raised(
        ofWeights
            ? Math.sqrt(value / typical)
            : (1 + Math.log1p(value / typical)) / (1 + Math.log(2)),
        power);
  }
}
