package irls.spark.fitting;

import irls.core.linalg.Draws;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.Residuals;
import irls.core.solve.BadInputException;
import irls.core.solve.Result;
import irls.spark.fitting.Diagnosis.Fault;
import java.util.Optional;

/** A run of the solver from one start, and what is wrong with its end. */
record Attempt(Result<double[]> result, double loss, Optional<Fault> fault) {
  private static final int OTHER_STARTS = 40;

  /** Fits from the plan's start and, while the best fit has a fault, from others. */
  static Attempt best(FitPlan plan, Residuals model) {
    Attempt best = from(plan.start(), plan, model);
    Draws draws = Draws.of(plan.solver().controls().seed(), 1);
    for (int tried = 0; tried < OTHER_STARTS && best.fault.isPresent(); tried++) {
      try {
        Attempt other =
            from(plan.bounds().clamp(otherStart(plan.start(), tried, draws)), plan, model);
        best = other.beats(best) ? other : best;
      } catch (BadInputException | ArithmeticException undefinedThere) {
        // The next start may lie in the model's domain.
      }
    }
    return best;
  }

  private static Attempt from(double[] start, FitPlan plan, Residuals model) {
    Result<double[]> result = plan.bounds().solve(plan.solver(), model, start);
    return new Attempt(
        result,
        Diagnosis.loss(model, result.estimate(), plan.solver().p()),
        new Diagnosis(plan, model).of(result.estimate()));
  }

  /**
   * A bad start is usually wrong by powers of ten, so ever more of them are tried, and later other
   * signs.
   */
  private static double[] otherStart(double[] start, int tried, Draws draws) {
    double decades = 1 + tried / 8.0;
    return Vectors.map(
        start,
        value -> {
          double sign = (value == 0 || tried % 4 == 3) && draws.uniform().nextBoolean() ? -1 : 1;
          return sign
              * (value == 0 ? 1 : value)
              * Math.pow(10, decades * draws.uniform().nextDouble(-1, 1));
        });
  }

  /** A sound fit needs only to be as good; one with a fault must be clearly better. */
  private boolean beats(Attempt faulty) {
    return loss <= (fault.isEmpty() ? 1 + 1e-9 : 1 - 1e-6) * faulty.loss;
  }
}
