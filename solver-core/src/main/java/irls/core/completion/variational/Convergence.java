package irls.core.completion.variational;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The noise variance and the evidence bound so far, and the decisions that follow from them.
 *
 * @param noise its variance, as a share of that of the values
 * @param fall the last noise over this one
 * @param isLowNoise whether the factors explain much more than the noise leaves
 * @param bounds the evidence bound after each sweep, in nats per entry
 */
record Convergence(double noise, double fall, boolean isLowNoise, List<Double> bounds)
    implements Serializable {
  private static final double LEAST_NOISE = 1e-9;

  /** A factor is idle if its power is below this share of the noise. */
  private static final double IDLE = 1e-4;

  /** A factor can take a few sweeps to emerge, and dropping it is final. */
  private static final int FIRST_DROP = 5;

  /**
   * While the noise falls by more than this factor in a sweep, weak factors may still come out of
   * it.
   */
  private static final double SETTLED = 1.1;

  /** The gain is averaged over so many sweeps. */
  private static final int WINDOW = 3;

  /** The noise becomes low once the factors explain so many times as much. */
  private static final double LOW_NOISE_FROM = 2;

  /** It stays low down to this, so that a fit near the threshold does not go back and forth. */
  private static final double LOW_NOISE_UNTIL = 1;

  static Convergence at(double noise) {
    return new Convergence(Math.max(noise, LEAST_NOISE), 1, false, List.of());
  }

  /**
   * Takes a sweep's expected squared misfit and the rest of its bound, both per entry. The mean of
   * the noise weights goes into the common noise, to which it would otherwise creep over many
   * sweeps.
   */
  Convergence after(double misfit, double rest, double meanWeight) {
    double next = Math.max(misfit / meanWeight, LEAST_NOISE);
    return new Convergence(
        next,
        noise / next,
        isLowNoise,
        Stream.concat(bounds.stream(), Stream.of(rest - Math.log(next * meanWeight) / 2)).toList());
  }

  Convergence withPowers(double[] powers) {
    double threshold = isLowNoise ? LOW_NOISE_UNTIL : LOW_NOISE_FROM;
    return new Convergence(noise, fall, Arrays.stream(powers).sum() > threshold * noise, bounds);
  }

  double leastPower() {
    return bounds.size() >= FIRST_DROP && fall < SETTLED ? IDLE * noise : Double.NEGATIVE_INFINITY;
  }

  double recentGain() {
    int last = bounds.size() - 1;
    return last < WINDOW
        ? Double.POSITIVE_INFINITY
        : Math.abs(bounds.get(last) - bounds.get(last - WINDOW)) / WINDOW;
  }
}
