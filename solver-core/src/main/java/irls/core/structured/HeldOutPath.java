package irls.core.structured;

import irls.core.operator.HoldOut;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Where on a path of {@link Girls} held-out measurements are predicted best: at one eps, and then
 * after some steps of {@link PathPoint#sharpen sharpening}.
 *
 * @param error the held-out error there
 * @param errors the same at each step that was tried
 */
record HeldOutPath(double smoothing, int steps, double error, List<Double> errors) {
  /** The least fall of the held-out error that is worth a smaller eps. */
  private static final double LEAST_GAIN = 0.01;

  /**
   * The search ends when eps is this far below its best value, but not before {@code FIRST_CHANCE}.
   */
  private static final double PATIENCE = 0.3;

  private static final double FIRST_CHANCE = 0.1;

  /** These steps lower mu by over two digits, after which the error hardly changes. */
  private static final double SHARPENING = 0.8;

  private static final int SHARPENING_STEPS = 15;

  static HeldOutPath follow(ScaledProblem problem, HoldOut split, PathLog log) {
    List<Double> errors = new ArrayList<>();
    PathPoint best = PathPoint.start(problem.without(split), Schedule.MEDIUM.leastP());
    PathPoint point = best;
    while (point.smoothing() > Math.min(FIRST_CHANCE, PATIENCE * best.smoothing())) {
      point = log.record(point.anneal(Schedule.MEDIUM));
      double error = split.error(point.residual());
      errors.add(error);
      best = error < (1 - LEAST_GAIN) * split.error(best.residual()) ? point : best;
    }
    List<Double> sharpened = new ArrayList<>();
    point = best;
    while (sharpened.size() < SHARPENING_STEPS) {
      point = log.record(point.sharpen(SHARPENING));
      sharpened.add(error(point, split));
    }
    errors.addAll(sharpened);
    double least = Collections.min(sharpened);
    return new HeldOutPath(
        best.smoothing(), sharpened.indexOf(least) + 1, least, List.copyOf(errors));
  }

  /** Returns the held-out error of the answer that a point would give. */
  static double error(PathPoint point, HoldOut split) {
    return split.error(point.problem().residual(point.truncated(point.orders())));
  }

  /** Goes to the same place with other measurements. */
  PathPoint repeat(ScaledProblem problem, PathLog log) {
    PathPoint point = PathPoint.start(problem, Schedule.MEDIUM.leastP());
    while (point.smoothing() > smoothing) {
      point = log.record(point.anneal(Schedule.MEDIUM));
    }
    for (int step = 0; step < steps; step++) {
      point = log.record(point.sharpen(SHARPENING));
    }
    // Truncation alone imposes a given order on X itself, but not on its image under a map.
    boolean needsRefit =
        point.terms().stream()
            .filter(term -> term.count() > term.order())
            .anyMatch(
                term -> !problem.isConvex() || !Term.weighsXItself(term.penalty().structure()));
    return needsRefit ? log.leastSquares(point, point.orders()) : point;
  }
}
