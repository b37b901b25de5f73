package irls.core.structured;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.HoldOut;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Validity;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One run of {@link Girls}: which paths it follows, and which point of them is its answer. */
final class Annealing {
  /** Counts overshoot early on, so a path is not given up before eps has fallen this far. */
  private static final double FIRST_CHANCE = 0.01;

  /** A path is given up once eps has fallen by this factor since its last promising point. */
  private static final double PATIENCE = 0.3;

  /** This leaves room for an outlier such as 1e20, from which the smoothing then starts. */
  private static final double LEAST_SMOOTHING = 1e-40;

  /** Data that a structure fits this closely are exact up to the digits that were stored. */
  private static final double ROUNDING = 1e-5;

  private final ScaledProblem problem;
  private final Controls controls;
  private final PathLog log;
  private final HoldOut split;

  /** Of the points so far, the one with the shortest description, if that beats the data's own. */
  private Optional<OrderChoice> simplest = Optional.empty();

  private double shortest;

  /** The last exact fit that was not the only one with its orders. */
  private Optional<OrderChoice> ambiguous = Optional.empty();

  private Optional<HeldOutPath> heldOutPath = Optional.empty();

  Annealing(ScaledProblem problem, Controls controls, Listener<Matrix> listener) {
    this.problem = problem;
    this.controls = controls;
    this.log = new PathLog(problem, new Run<>(controls, listener));
    this.split = problem.holdOut(controls.seed());
  }

  Result<Recovery<Matrix>> recover() {
    boolean several = problem.penalties().size() > 1 || problem.onResidual().isPresent();
    return log.of(
        () ->
            exactFit(Schedule.QUICK)
                .or(() -> exactFit(Schedule.MEDIUM))
                .or(this::simplestFit)
                .or(() -> exactFit(Schedule.SLOW))
                .or(() -> several ? exactFit(Schedule.SECOND_TRY) : Optional.empty())
                .or(this::simplestFit)
                .or(() -> ambiguous.map(this::undetermined))
                .orElseGet(this::bestPrediction));
  }

  /** Follows a path until it fits exactly, or has too many degrees of freedom for that to count. */
  private Optional<Result<Recovery<Matrix>>> exactFit(Schedule schedule) {
    PathPoint point = PathPoint.start(problem, schedule.leastP());
    int[] none = new int[point.terms().size()];
    double total = point.refit(none, 1).unexplained(none);
    double last = FIRST_CHANCE;
    while (point.smoothing() > Math.max(last, LEAST_SMOOTHING)) {
      point = point.anneal(schedule);
      OrderChoice choice = OrderChoice.of(point, point.orders());
      if (choice.isOverdetermined() && point.remaining(choice.orders()) <= controls.tolerance()) {
        return exactAnswer(point, choice.orders());
      }
      int[] counts = point.terms().stream().mapToInt(Term::count).toArray();
      double freedom =
          Arrays.equals(counts, choice.orders()) ? choice.freedom() : point.freedom(counts);
      if (Validity.isOverdetermined(freedom, problem.values().length)) {
        last = Math.min(last, PATIENCE * point.smoothing());
      }
      if (choice.descriptionLength(total) < shortest) {
        shortest = choice.descriptionLength(total);
        simplest = Optional.of(choice);
      }
      log.record(point);
    }
    return simplest
        .filter(near -> near.point().remaining(near.orders()) < ROUNDING)
        .flatMap(near -> exactAnswer(log.leastSquares(near.point(), near.orders()), near.orders()));
  }

  /**
   * An exact fit that is not the only one is set aside, as a slower path may find a simpler one.
   */
  private Optional<Result<Recovery<Matrix>>> exactAnswer(PathPoint point, int[] orders) {
    if (!point.isUndetermined(orders)) {
      return Optional.of(answer(point, orders, Validity::exact));
    }
    ambiguous = Optional.of(OrderChoice.of(log.record(point), orders));
    simplest = Optional.empty();
    return Optional.empty();
  }

  private Result<Recovery<Matrix>> undetermined(OrderChoice fit) {
    return answer(fit.point(), fit.orders(), misfit -> Validity.exact(misfit).unless(true));
  }

  /**
   * Returns the least-squares fit with the simplest structure, if what that leaves is noise: no
   * point of a path may predict the held-out measurements better by two standard errors.
   */
  private Optional<Result<Recovery<Matrix>>> simplestFit() {
    if (simplest.isEmpty() || ambiguous.isPresent() || problem.isConvex()) {
      return Optional.empty();
    }
    OrderChoice choice =
        simplest
            .get()
            .improved(
                (from, orders) -> log.record(log.record(from.refit(orders, 1)).refit(orders, 1)));
    simplest = Optional.empty();
    int[] orders = choice.orders();
    double error =
        split.error(log.leastSquares(choice.point().in(problem.without(split)), orders).residual());
    if (error > heldOutPath().error() * (1 + 2 / Math.sqrt(split.heldOut().length))) {
      return Optional.empty();
    }
    PathPoint fit = log.leastSquares(choice.point(), orders);
    if (fit.remaining(orders) < ROUNDING) {
      return exactAnswer(fit, orders);
    }
    // For least squares, the residual foretells the error more surely than a few measurements do.
    double noise = split.misfit(fit.residual());
    if (!Validity.of(noise, noise / (1 - choice.freedom() / problem.values().length), 1)
        .isRecovered()) {
      return Optional.empty();
    }
    boolean undetermined = fit.isUndetermined(orders);
    return Optional.of(
        answer(
            fit,
            orders,
            misfit -> new Validity(Validity.Kind.APPROXIMATE, misfit, error).unless(undetermined)));
  }

  /** Fits all measurements as the held-out ones advise, for a structure that holds only roughly. */
  private Result<Recovery<Matrix>> bestPrediction() {
    HeldOutPath path = heldOutPath();
    // The least of many errors on few measurements is too low, so fresh ones test the advice.
    List<HoldOut> fresh =
        IntStream.rangeClosed(1, split.repeats())
            .mapToObj(test -> problem.holdOut(controls.seed() + test))
            .toList();
    double error =
        fresh.isEmpty()
            ? path.error()
            : pooled(
                fresh, test -> HeldOutPath.error(path.repeat(problem.without(test), log), test));
    double baseline =
        pooled(fresh.isEmpty() ? List.of(split) : fresh, test -> test.error(problem.values()));
    PathPoint point = path.repeat(problem, log);
    return answer(
        point,
        point.orders(),
        misfit -> Validity.of(misfit, error, baseline).unless(point.isUndetermined()));
  }

  private static double pooled(List<HoldOut> tests, ToDoubleFunction<HoldOut> error) {
    return Vectors.rootMeanSquare(tests.stream().mapToDouble(error).toArray());
  }

  private HeldOutPath heldOutPath() {
    heldOutPath = heldOutPath.or(() -> Optional.of(HeldOutPath.follow(problem, split, log)));
    return heldOutPath.orElseThrow();
  }

  private Result<Recovery<Matrix>> answer(
      PathPoint point, int[] orders, DoubleFunction<Validity> ofMisfit) {
    return log.answer(
        point,
        orders,
        residual -> ofMisfit.apply(split.misfit(residual)),
        heldOutPath.map(HeldOutPath::errors).orElse(List.of()));
  }
}
