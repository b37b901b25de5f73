package irls.core.completion.blocks;

import java.io.Serializable;

/** The count, range, mean and standard deviation of some values. */
public record Moments(long count, double min, double max, double mean, double deviation)
    implements Serializable {

  public static Moments of(double[] values) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (double value : values) {
      min = value < min ? value : min;
      max = value > max ? value : max;
      sum += value;
    }
    if (!(min < max)) {
      return new Moments(values.length, min, max, max, 0);
    }
    double mean = sum / values.length;
    double squares = 0;
    for (double value : values) {
      double relative = (value - mean) / (max - min); // so that tiny values do not square to 0
      squares += relative * relative;
    }
    return new Moments(
        values.length, min, max, mean, (max - min) * Math.sqrt(squares / values.length));
  }

  /** Returns the moments of both sets together (Chan, Golub and LeVeque). */
  public Moments plus(Moments other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    double theirs = (double) other.count / (count + other.count);
    double mine = 1 - theirs;
    double gap = other.mean - mean;
    double within = Math.hypot(Math.sqrt(mine) * deviation, Math.sqrt(theirs) * other.deviation);
    return new Moments(
        count + other.count,
        Math.min(min, other.min),
        Math.max(max, other.max),
        mean + theirs * gap,
        Math.hypot(within, Math.sqrt(mine * theirs) * gap));
  }

  public double rootMeanSquare() {
    return Math.hypot(mean, deviation);
  }
}
