package irls.core.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.KthSelector;

/** Arithmetic on arrays as vectors. Only {@link #add} modifies an argument. */
public final class Vectors {
  /** The median magnitude of a standard Gaussian number. */
  public static final double NORMAL_MEDIAN = 0.6745;

  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    Interruption.check();
    return x.length == 0 ? 0 : Backend.DENSE.ddot(x.length, x, 1, y, 1);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static double rootMeanSquare(double[] x) {
    return norm(x) / Math.sqrt(x.length);
  }

  /** Returns how often each index below {@code size} occurs. */
  public static long[] counts(IntStream indices, int size) {
    long[] counts = new long[size];
    indices.forEach(index -> counts[index]++);
    return counts;
  }

  /** Returns size / reference, with 0 / 0 taken as 0. */
  public static double relative(double size, double reference) {
    return size == 0 ? 0 : size / reference;
  }

  /**
   * Returns the largest magnitude after skipping the {@code skipped} largest, or 0 if none is left.
   */
  public static double largestAfter(double[] x, int skipped) {
    double[] sizes = map(x, Math::abs);
    if (skipped >= x.length) {
      return 0;
    }
    // Only a sort puts NaN above every number.
    if (Double.isNaN(StatUtils.sum(sizes))) {
      Arrays.sort(sizes);
      return sizes[x.length - 1 - skipped];
    }
    return new KthSelector().select(sizes, null, x.length - 1 - skipped);
  }

  /** Returns the positions of the {@code count} largest magnitudes, in ascending order. */
  public static int[] largest(double[] x, int count) {
    double cut = largestAfter(x, count - 1);
    int ties = count;
    for (double value : x) {
      ties -= Math.abs(value) > cut ? 1 : 0;
    }
    int[] positions = new int[Math.min(count, x.length)];
    int found = 0;
    for (int i = 0; i < x.length; i++) {
      if (Math.abs(x[i]) > cut || (Math.abs(x[i]) == cut && ties-- > 0)) {
        positions[found++] = i;
      }
    }
    return Arrays.copyOf(positions, found);
  }

  /** Returns the first position in a range at which x exceeds {@code bar}, or the range's end. */
  public static int firstAbove(double bar, double[] x, int from, int to) {
    return Backend.KERNELS.firstAbove(bar, x, from, to);
  }

  /** Returns the entries of x at the given positions. */
  public static double[] select(double[] x, int[] positions) {
    double[] selected = new double[positions.length];
    for (int i = 0; i < positions.length; i++) {
      selected[i] = x[positions[i]];
    }
    return selected;
  }

  /** Returns the vector that has the given values at the given positions, and zeros elsewhere. */
  public static double[] spread(double[] values, int[] positions, int length) {
    double[] x = new double[length];
    for (int i = 0; i < positions.length; i++) {
      x[positions[i]] = values[i];
    }
    return x;
  }

  /** Returns the products of corresponding entries. */
  public static double[] times(double[] x, double[] y) {
    double[] products = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      products[i] = x[i] * y[i];
    }
    return products;
  }

  /** Returns 1 / x where x is above the cutoff, and 0 elsewhere, as in a pseudo-inverse. */
  public static double[] reciprocals(double[] x, double cutoff) {
    return map(x, value -> value > cutoff ? 1 / value : 0);
  }

  /** Returns x followed by y. */
  public static double[] join(double[] x, double[] y) {
    double[] joined = Arrays.copyOf(x, x.length + y.length);
    System.arraycopy(y, 0, joined, x.length, y.length);
    return joined;
  }

  /** Returns x + factor y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] + factor * y[i];
    }
    return result;
  }

  /** Adds factor y to x. */
  public static void add(double[] x, double factor, double[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] += factor * y[i];
    }
  }

  public static double[] times(double factor, double[] x) {
    double[] result = new double[x.length];
    add(result, factor, x);
    return result;
  }

  public static double[] map(double[] x, DoubleUnaryOperator function) {
    double[] result = new double[x.length];
    map(x, function, 0, x.length, result);
    return result;
  }

  private static void map(
      double[] x, DoubleUnaryOperator function, int from, int to, double[] result) {
    for (int i = from; i < to; i++) {
      result[i] = function.applyAsDouble(x[i]);
    }
  }

  /**
   * Returns the logarithm of the product of {@code count} positive numbers that lie {@code stride}
   * apart. It takes a logarithm only when the running product nears overflow or underflow.
   */
  public static double logProduct(double[] x, int count, int stride) {
    double sum = 0;
    double product = 1;
    for (int a = 0; a < count; a++) {
      product *= x[a * stride];
      if (product < 1e-100 || product > 1e100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }

  /** Returns the sum of (v^2 + smoothing^2)^(p / 2), or infinity if a value is NaN. */
  public static double sumOfPowers(double[] values, double p, double smoothing) {
    double sum = 0;
    for (double value : values) {
      double square = value * value + smoothing * smoothing;
      sum += p == 2 ? square : p == 1 ? Math.sqrt(square) : Math.pow(square, p / 2);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  /** Returns {@link #map} for a function that takes about as long as a power, on all cores. */
  public static double[] mapOnCores(double[] x, DoubleUnaryOperator function) {
    double[] result = new double[x.length];
    Cores.forRanges(x.length, 10.0 * x.length, (from, to) -> map(x, function, from, to, result));
    return result;
  }

  /** Returns the square root of each entry. */
  public static double[] roots(double[] x) {
    double[] roots = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      roots[i] = Math.sqrt(x[i]);
    }
    return roots;
  }

  /** Returns x with each entry repeated, or x itself if that is once. */
  public static double[] repeated(double[] x, int times) {
    if (times == 1) {
      return x;
    }
    double[] result = new double[x.length * times];
    for (int i = 0; i < x.length; i++) {
      Arrays.fill(result, i * times, (i + 1) * times, x[i]);
    }
    return result;
  }
}
