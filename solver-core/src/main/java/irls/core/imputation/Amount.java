package irls.core.imputation;

import irls.core.completion.blocks.Moments;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;

/**
 * A column of numbers. A value beyond its fences is <i>wild</i>, and no model sees it.
 *
 * @param given of all its values
 * @param range of those that are not wild, within which a filled value is kept
 * @param bent is {@code plain} unless the column is skewed
 * @param whole whether its values are whole numbers
 */
public record Amount(Moments given, Range range, Range fences, Unit plain, Unit bent, boolean whole)
    implements Variable {
  /** A fence stands so many spans beyond the middle 98%: at 11.6 deviations of a normal column. */
  private static final double SPANS = 2;

  /** A bend must add so much to the mean log-likelihood of a value. */
  private static final double LEAST_GAIN = 0.05;

  private static final double LEAST_SKEWNESS = 0.3;

  private static final int FEWEST_TO_JUDGE = 20;

  /** The least and the most. */
  public record Range(double least, double most) implements Serializable {
    static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    Range with(Range other) {
      return new Range(Math.min(least, other.least), Math.max(most, other.most));
    }

    double clip(double value) {
      return Math.max(least, Math.min(most, value));
    }
  }

  /** Returns a column that is taken as it comes. */
  public static Amount asGiven(Moments given) {
    Unit plain = new Unit(1, given.mean(), given.deviation() > 0 ? given.deviation() : 1);
    return new Amount(given, new Range(given.min(), given.max()), Range.ALL, plain, plain, false);
  }

  /** Judges a column by a sample of its given values. */
  public static Amount of(Moments given, double[] sample) {
    boolean whole = DoubleStream.of(sample).allMatch(value -> value == Math.rint(value));
    if (sample.length < FEWEST_TO_JUDGE || given.deviation() == 0) {
      Amount few = asGiven(given);
      return new Amount(given, few.range, few.fences, few.plain, few.bent, whole);
    }
    double[] sorted = DoubleStream.of(sample).sorted().toArray();
    int tail = Math.max(1, sorted.length / 100);
    double[] middle = Arrays.copyOfRange(sorted, tail, sorted.length - tail);
    Range fences = fences(middle, power(middle));
    double[] tame = DoubleStream.of(sorted).filter(value -> fences.clip(value) == value).toArray();
    boolean allTame =
        fences.clip(given.min()) == given.min() && fences.clip(given.max()) == given.max();
    Moments seen = allTame ? given : Moments.of(tame);
    Unit plain = asGiven(seen).plain;
    double power = power(tame);
    return new Amount(
        given,
        new Range(seen.min(), seen.max()),
        fences,
        plain,
        power == 1 ? plain : Unit.fittedTo(tame, power),
        whole);
  }

  /**
   * Returns the power under which ascending values are likeliest to be normal, after Box and Cox.
   */
  private static double power(double[] values) {
    if (values[0] < 0
        || new Skewness().evaluate(values) < LEAST_SKEWNESS
        || DoubleStream.of(values).distinct().limit(FEWEST_TO_JUDGE).count()
            < FEWEST_TO_JUDGE / 2) {
      return 1;
    }
    // The slope of a root is infinite at 0.
    double least = DoubleStream.of(values).filter(value -> value > 0).findFirst().orElseThrow();
    double meanLog =
        DoubleStream.of(values)
            .map(value -> Math.log(Math.max(value, least)))
            .average()
            .orElseThrow();
    double straight = LEAST_GAIN - Math.log(Unit.fittedTo(values, 1).scale());
    double root = -Math.log(2 * Unit.fittedTo(values, 0.5).scale()) - meanLog / 2;
    double log = values[0] > 0 ? -Math.log(Unit.fittedTo(values, 0).scale()) - meanLog : root;
    return straight >= Math.max(root, log) ? 1 : root >= log ? 0.5 : 0;
  }

  /**
   * A column with few different values has no span to go by, and a skewed one no wild small value.
   */
  private static Range fences(double[] middle, double power) {
    double low = Unit.bend(middle[0], power);
    double high = Unit.bend(middle[middle.length - 1], power);
    if (DoubleStream.of(middle).distinct().limit(3).count() < 3) {
      return Range.ALL;
    }
    return new Range(
        middle[0] - SPANS * (middle[middle.length - 1] - middle[0]),
        new Unit(power, 0, 1).mean(high + SPANS * (high - low), 0));
  }

  /** Returns the same with the range and the fences of more values too. */
  Amount widenedBy(Amount more) {
    return more.count() == 0
        ? this
        : new Amount(given, range.with(more.range), fences.with(more.fences), plain, bent, whole);
  }

  public boolean isWild(double value) {
    return value < fences.least || value > fences.most;
  }

  /**
   * Returns the value that lies so many standard scores from an estimate. For a skewed positive
   * column the distribution is log-normal, and a column that has no negative value gets none.
   */
  public double quantile(double mean, double deviation, double score) {
    if (isLogNormal()) {
      double variance = logVariance(mean, deviation);
      return mean * Math.exp(score * Math.sqrt(variance) - variance / 2);
    }
    double value = mean + score * deviation;
    return range.least >= 0 ? Math.max(0, value) : value;
  }

  /** Returns the score at which {@link #quantile} gives a value. */
  double score(double mean, double deviation, double value) {
    double variance = logVariance(mean, deviation);
    return isLogNormal()
        ? (Math.log(value / mean) + variance / 2) / Math.sqrt(variance)
        : (value - mean) / deviation;
  }

  private boolean isLogNormal() {
    return bent.power() < 1 && range.least > 0;
  }

  private static double logVariance(double mean, double deviation) {
    return Math.log1p(Math.pow(deviation / mean, 2));
  }

  @Override
  public long count() {
    return given.count();
  }

  @Override
  public boolean varies() {
    return given.deviation() > 0;
  }

  @Override
  public List<Unit> units(Bend bend) {
    double root = Math.sqrt(plain.centre());
    return List.of(
        switch (bend) {
          case NONE -> plain;
          case OWN -> bent;
          case ROOT ->
              range.least >= 0 && root > 0
                  ? new Unit(0.5, root, plain.scale() / (2 * root))
                  : plain;
        });
  }

  @Override
  public double coordinate(double cell, int at) {
    return isWild(cell) ? Double.NaN : cell;
  }
}
