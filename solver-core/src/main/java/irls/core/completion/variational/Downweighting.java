package irls.core.completion.variational;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Vectors;
import java.io.Serializable;

/**
 * Keeps entries of little weight, whose values may be wild, from setting the scale and the start of
 * a fit. Weights are capped at their geometric mean, so that a few huge ones do not set them
 * either.
 *
 * @param cap the geometric mean of the weights divided by their arithmetic mean
 */
record Downweighting(double cap) implements Serializable {
  static Downweighting of(BlockMatrix matrix) {
    if (!matrix.isWeighted()) {
      return new Downweighting(1);
    }
    return new Downweighting(matrix.geometricMean(EntryBlock::weights) / matrix.weights().mean());
  }

  /** Returns the moments of the values, with a weighted mean and deviation. */
  Moments moments(BlockMatrix matrix) {
    Moments plain = matrix.values();
    if (!matrix.isWeighted() || plain.deviation() == 0) {
      return plain;
    }
    double total = sum(matrix, 0, 0);
    double mean = plain.deviation() * sum(matrix, 0, 1) / total;
    double deviation = plain.deviation() * Math.sqrt(sum(matrix, mean, 2) / total);
    return new Moments(plain.count(), plain.min(), plain.max(), mean, deviation);
  }

  /** Shrinks a number for each entry of a block, whose weights have the mean 1 over all blocks. */
  double[] shrink(Links links, double[] numbers) {
    double[] weights = links.entries().weights();
    return weights.length == 0 ? numbers : Vectors.times(numbers, factors(weights, 1));
  }

  /** Sums a power of the values' distances from a centre, in units of their plain deviation. */
  private double sum(BlockMatrix matrix, double centre, int power) {
    double unit = matrix.values().deviation();
    double meanWeight = matrix.weights().mean();
    return matrix
        .blocks()
        .sum(
            block ->
                Vectors.dot(
                    factors(block.weights(), meanWeight),
                    Vectors.map(block.values(), y -> Math.pow((y - centre) / unit, power))),
            Double::sum);
  }

  private double[] factors(double[] weights, double meanWeight) {
    return Vectors.map(weights, weight -> Math.min(weight / meanWeight / cap, 1));
  }
}
