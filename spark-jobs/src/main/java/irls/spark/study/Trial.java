package irls.spark.study;

import irls.core.solve.Iteration;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.StopReason;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.Instance;
import irls.spark.catalog.Problems;
import irls.spark.catalog.Support;
import irls.spark.settings.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** One solver on one instance. Whatever happens, it ends in an {@link Outcome}. */
public final class Trial {
  static final String TIME_LIMIT = "time_limit";
  static final String ERROR = "error";

  private final Cell cell;
  private final int number;
  private final Rules rules;
  private final List<Iteration> steps = new ArrayList<>();
  private final List<Double> errors = new ArrayList<>();

  private Support support;
  private Integer foundRank;

  private Trial(Cell cell, int number, Rules rules) {
    this.cell = cell;
    this.number = number;
    this.rules = rules;
  }

  public static Outcome run(Cell cell, int number, Rules rules) {
    Trial trial = new Trial(cell, number, rules);
    try {
      return trial.solve();
    } catch (RuntimeException | OutOfMemoryError e) {
      String cause =
          e instanceof IllegalArgumentException ? e.getMessage() : ExceptionUtils.getMessage(e);
      return trial.outcome(null, ERROR, cause);
    }
  }

  public static Instance instance(Cell cell, int number, Rules rules) {
    return Problems.named(cell.problem().name())
        .generator(cell.problem().settings())
        .apply(cell.seed(rules.seed(), number));
  }

  private Outcome solve() {
    Instance instance = instance(cell, number, rules);
    // The complement keeps the solver's random numbers apart from the instance's.
    Result<Estimate> result =
        cell.solver(~cell.seed(rules.seed(), number))
            .solve(
                instance.problem(),
                (step, estimate) -> {
                  steps.add(step);
                  if (number < rules.traces()) {
                    errors.add(finite(instance.relativeError(estimate.get().matrix())));
                  }
                  return step.seconds() <= rules.timeLimit();
                });
    double error = finite(instance.relativeError(result.estimate().matrix()));
    support = instance.support(result.estimate()).orElse(null);
    foundRank =
        cell.solver().settings().integer(Key.RANK, 1) == Key.AUTO
            ? result
                .estimate()
                .orders()
                .getOrDefault(Key.RANK.label(), result.estimate().matrix().rank())
            : null;
    return result.stopReason() == StopReason.STOPPED_BY_LISTENER
        ? outcome(
            error,
            TIME_LIMIT,
            "passed the time limit of " + Require.plain(rules.timeLimit()) + " s")
        : outcome(error, result.stopReason().label(), null);
  }

  private Outcome outcome(Double relativeError, String stopReason, String error) {
    OptionalDouble order = ConvergenceOrder.of(errors);
    return new Outcome(
        cell.id(),
        cell.revision(),
        number,
        cell.seed(rules.seed(), number),
        relativeError,
        steps.size(),
        steps.isEmpty() ? 0 : steps.get(steps.size() - 1).seconds(),
        stopReason,
        error,
        order.isPresent() ? order.getAsDouble() : null,
        support,
        foundRank,
        Outcome.TraceStep.thinned(steps, errors));
  }

  private static double finite(double error) {
    if (!Double.isFinite(error)) {
      throw new ArithmeticException("the estimate is not finite");
    }
    return error;
  }
}
