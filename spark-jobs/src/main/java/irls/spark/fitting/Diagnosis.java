package irls.spark.fitting;

import irls.core.linalg.Lu;
import irls.core.linalg.Matrix;
import irls.core.linalg.Qr;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.NrIrls;
import irls.core.nonlinear.Residuals;
import irls.core.solve.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Tells a minimum from a point at which a solver has only stopped moving. */
record Diagnosis(FitPlan plan, Residuals model) {
  /**
   * The model is flat in a parameter whose doubling moves it by less than this share of the misfit.
   */
  private static final double FLAT = 1e-6;

  /** A parameter is under suspicion once it is so many times its start. */
  private static final double GROWN = 100;

  /** What is wrong, under its {@code stop_reason}. */
  record Fault(String stopReason, String message) implements Serializable {}

  static double loss(Residuals model, double[] x, double p) {
    return loss(model.at(x), p);
  }

  static double loss(double[] residuals, double p) {
    double sum = 0;
    for (double r : residuals) {
      sum += p == 2 ? r * r : p == 1 ? Math.abs(r) : Math.pow(Math.abs(r), p);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  Optional<Fault> of(double[] x) {
    int[] free = plan.bounds().inside(x);
    if (free.length == 0) {
      return Optional.empty();
    }
    Matrix jacobian = model.jacobian(x);
    double[] slopes = jacobian.transpose().rowNorms();
    double unnoticed =
        FLAT * Vectors.norm(model.at(x)) + 1e-14 * Vectors.norm(Vectors.times(slopes, x));
    int[] flat = IntStream.of(free).filter(j -> slopes[j] * size(x, j) <= unnoticed).toArray();
    if (flat.length > 0) {
      return Optional.of(
          new Fault(
              "flat",
              "the model has gone flat: the fit does not depend on "
                  + describe(flat, x)
                  + "; try another start, bounds, or a model with fewer parameters"));
    }
    int[] runaway =
        IntStream.of(free)
            .filter(
                j ->
                    Math.abs(x[j]) > GROWN * Math.abs(plan.start()[j])
                        && fitsFurtherOut(x, j, free))
            .toArray();
    boolean determined = Lu.inverse(Qr.triangle(jacobian.selectColumns(free))).isPresent();
    if (runaway.length > 0
        && (determined || IntStream.of(runaway).allMatch(j -> plan.start()[j] != 0))) {
      return Optional.of(
          new Fault(
              "diverged",
              describe(runaway, x)
                  + " has run away: the fit is as good or better further out; try bounds, or a model with fewer parameters"));
    }
    return determined
        ? Optional.empty()
        : Optional.of(
            new Fault(
                "undetermined",
                "the data do not tell the parameters apart: a change of one can be made up by the others"));
  }

  private double size(double[] x, int j) {
    return Math.max(Math.abs(x[j]), plan.start()[j] == 0 ? 1 : Math.abs(plan.start()[j]));
  }

  /** Doubles one parameter and refits the others. At a minimum that must cost something. */
  private boolean fitsFurtherOut(double[] x, int j, int[] free) {
    double[] further = x.clone();
    further[j] *= 2;
    if (!Arrays.equals(further, plan.bounds().clamp(further))) {
      return false;
    }
    int[] others = ArrayUtils.removeElement(free, j);
    NrIrls solver = plan.solver().withStarts(1);
    try {
      double[] refitted =
          others.length == 0
              ? further
              : plan.bounds().settle(solver, model, further, others).estimate();
      return loss(model, refitted, solver.p()) <= (1 + 1e-9) * loss(model, x, solver.p());
    } catch (BadInputException | ArithmeticException undefinedThere) {
      return false;
    }
  }

  private String describe(int[] parameters, double[] x) {
    return IntStream.of(parameters)
        .mapToObj(
            j -> String.format(Locale.ROOT, "%s = %.4g", plan.formula().parameters().get(j), x[j]))
        .collect(Collectors.joining(", "));
  }
}
