package irls.spark.fitting;

import irls.core.linalg.Lu;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.NrIrls;
import irls.core.nonlinear.Residuals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Checks that the solver has stopped at a minimum, and not on a plateau, along a ridge or on the
 * way to infinity.
 */
record Diagnosis(FitPlan plan, Residuals model) {
  /**
   * The model is flat in a parameter if doubling it changes the fitted values by less than this
   * share of the residual norm.
   */
  static final double FLAT = 1e-6;

  /** A parameter is tested for divergence once it exceeds its start value by this factor. */
  private static final double RUNAWAY_FACTOR = 100;

  /** Why a point is not a minimum, with the {@code stop_reason} to report. */
  record Fault(String stopReason, String message) implements Serializable {
    static Fault runaway(String parameters) {
      return new Fault(
          "diverged",
          parameters
              + " has run away: the fit is as good or better further out; try bounds, or a model with fewer parameters");
    }
  }

  /**
   * Returns the parameters that have grown far beyond their start, and fit as well when doubled.
   */
  static int[] runaways(
      FitPlan plan, double[] x, int[] free, BiPredicate<Integer, double[]> fitsAsWell) {
    return IntStream.of(free)
        .filter(j -> Math.abs(x[j]) > RUNAWAY_FACTOR * Math.abs(plan.start()[j]))
        .filter(
            j -> {
              double[] further = x.clone();
              further[j] *= 2;
              return Arrays.equals(further, plan.bounds().clamp(further))
                  && fitsAsWell.test(j, further);
            })
        .toArray();
  }

  static boolean isAsGood(double loss, double other) {
    return loss <= (1 + 1e-9) * other;
  }

  Optional<Fault> of(double[] x) {
    int[] free = plan.bounds().inside(x);
    if (free.length == 0) {
      return Optional.empty();
    }
    Matrix jacobian = model.jacobian(x);
    double[] slopes = jacobian.columnNorms();
    double negligible =
        FLAT * Vectors.norm(model.at(x)) + 1e-14 * Vectors.norm(Vectors.times(slopes, x));
    int[] flat =
        IntStream.of(free).filter(j -> slopes[j] * size(plan, x, j) <= negligible).toArray();
    if (flat.length > 0) {
      return Optional.of(
          new Fault(
              "flat",
              "the model has gone flat: the fit does not depend on "
                  + plan.describe(flat, x)
                  + "; try another start, bounds, or a model with fewer parameters"));
    }
    int[] runaway =
        runaways(
            plan,
            x,
            free,
            (j, further) -> fitsAsWell(further, x, ArrayUtils.removeElement(free, j)));
    boolean determined = Lu.inverse(Qr.triangle(jacobian.selectColumns(free))).isPresent();
    if (runaway.length > 0
        && (determined || IntStream.of(runaway).allMatch(j -> plan.start()[j] != 0))) {
      return Optional.of(Fault.runaway(plan.describe(runaway, x)));
    }
    return determined
        ? Optional.empty()
        : Optional.of(
            new Fault(
                "undetermined",
                "the data do not tell the parameters apart: a change of one can be made up by the others"));
  }

  /**
   * Returns the typical size of parameter j: the larger of its value and its start, where a start
   * of 0 counts as 1.
   */
  static double size(FitPlan plan, double[] x, int j) {
    return Math.max(Math.abs(x[j]), plan.start()[j] == 0 ? 1 : Math.abs(plan.start()[j]));
  }

  /** Refits the other parameters after one was doubled. At a true minimum the loss must rise. */
  private boolean fitsAsWell(double[] further, double[] x, int[] others) {
    NrIrls solver = plan.solver().withStarts(1);
    return LocalFit.ifDefined(
            () ->
                others.length == 0
                    ? further
                    : plan.bounds().settle(solver, model, further, others).estimate())
        .filter(refitted -> isAsGood(plan.loss(model.at(refitted)), plan.loss(model.at(x))))
        .isPresent();
  }
}
