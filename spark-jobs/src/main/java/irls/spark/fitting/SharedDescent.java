package irls.spark.fitting;

import irls.core.linalg.Vectors;
import irls.spark.io.Messages;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Minimises the loss of all groups over their shared parameters, by reweighted Gauss-Newton steps
 * on the {@link Reduced} system. This is the variable projection of Golub and Pereyra.
 *
 * @param pass fits every group's own parameters for some shared ones, and sums their systems. It is
 *     also given the least residual that a weight may see.
 */
record SharedDescent(FitPlan plan, BiFunction<double[], Double, Reduced> pass, Messages messages) {
  private static final int MOST_PASSES = 200;

  /** From one pass to the next, the stretch of a step changes by at most this factor. */
  private static final double CHANGE = 4;

  /** A weight sees no residual below this share of the usual one. */
  private static final double SMOOTHING = 1e-8;

  record End(double[] values, double loss, boolean converged) {}

  /**
   * Below p = 2 a weighted step falls short. So it is stretched as far as the last one should have
   * been, by the secant of its slopes.
   */
  End from(double[] start, Reduced plain) {
    double p = plan.solver().p();
    double smoothing = SMOOTHING * Math.pow(plain.loss() / (double) plain.rows(), 1 / p) + 1e-100;
    Bounds bounds = plan.bounds().of(plan.shared());
    double[] x = start;
    Reduced here = p == 2 ? plain : pass.apply(x, smoothing);
    double stretch = 1;
    boolean shrunk = false;
    for (int passes = 1;
        passes <= Math.min(MOST_PASSES, plan.solver().controls().maxIterations());
        passes++) {
      double[] from = x;
      double[] next = bounds.clamp(Vectors.plus(from, stretch, direction(here, from, bounds)));
      double[] step = Vectors.plus(next, -1, from);
      double slope = Vectors.dot(here.gradient(), step);
      boolean tiny = !(-p * slope > plan.solver().controls().tolerance() * here.loss());
      if (Arrays.equals(next, from) || (tiny && shrunk && slope < 0)) {
        return new End(x, here.loss(), true);
      }
      Reduced there = pass.apply(next, smoothing);
      shrunk = !(there.loss() < here.loss());
      double flattening = Vectors.dot(there.gradient(), step) - slope;
      double factor = flattening > 0 ? -slope / flattening : CHANGE;
      stretch *= shrunk ? 1 / CHANGE : Math.max(1 / CHANGE, Math.min(CHANGE, factor));
      if (!shrunk) {
        x = next;
        here = there;
        messages.progress("Shared parameters, pass %d: loss %.8g", passes, here.loss());
        if (tiny && factor < CHANGE) {
          return new End(x, here.loss(), true);
        }
      }
    }
    return new End(x, here.loss(), false);
  }

  /** A parameter that presses against its bound stays there. */
  private static double[] direction(Reduced system, double[] x, Bounds bounds) {
    double[] downhill = Vectors.times(-1, system.gradient());
    int[] free =
        IntStream.range(0, x.length)
            .filter(j -> downhill[j] > 0 ? x[j] < bounds.upper()[j] : x[j] > bounds.lower()[j])
            .toArray();
    return system
        .curvature(free)
        .map(
            factored ->
                Vectors.spread(factored.solve(Vectors.select(downhill, free)), free, x.length))
        .orElseGet(() -> new double[x.length]);
  }
}
