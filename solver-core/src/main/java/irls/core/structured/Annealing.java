package irls.core.structured;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.HoldOut;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.StopReason;
import irls.core.solve.Validity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** One run of {@link Girls}: which paths it follows, and which point of them is its answer. */
final class Annealing {

  /** Counts overshoot early on, so a path is not given up before eps has fallen this far. */
  private static final double FIRST_CHANCE = 0.01;

  /** A path is given up once eps has fallen by this factor since its last promising point. */
  private static final double PATIENCE = 0.3;

  /** Data that a structure fits this closely are exact up to the digits that were stored. */
  private static final double ROUNDING = 1e-5;

  private static final double LEAST_SMOOTHING = 1e-40;

  /** The least fall of the held-out error that is worth a smaller eps. */
  private static final double LEAST_GAIN = 0.01;

  private static final double SHARPENING = 0.8;
  private static final int SHARPENING_STEPS = 15;

  /** These steps lower mu by nine digits, and the pieces beyond the orders with it. */
  private static final double REFIT_FALL = 0.2;

  private static final int REFIT_STEPS = 13;

  private final ScaledProblem problem;
  private final Controls controls;
  private final Run<Matrix> run;
  private final HoldOut split;
  private final List<Double> heldOutErrors = new ArrayList<>();

  /** Of the points so far, the one with the shortest description, if that beats the data's own. */
  private Optional<OrderChoice> simplest = Optional.empty();

  private double shortest;
  private Optional<OrderChoice> ambiguous = Optional.empty();
  private Optional<Prediction> best = Optional.empty();

  /** The eps, and the steps of sharpening from there, that best predict held-out measurements. */
  private record Prediction(double smoothing, int steps, double error) {}

  /** Ends a run from within any of its paths. */
  private static final class CutShort extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final transient PathPoint point;

    CutShort(PathPoint point) {
      super(null, null, false, false);
      this.point = point;
    }
  }

  Annealing(ScaledProblem problem, Controls controls, Listener<Matrix> listener) {
    this.problem = problem;
    this.controls = controls;
    this.run = new Run<>(controls, listener);
    this.split = problem.holdOut(controls.seed());
  }

  Result<Recovery<Matrix>> recover() {
    try {
      return exactFit(Schedule.QUICK)
          .or(() -> exactFit(Schedule.MEDIUM))
          .or(this::simplestFit)
          .or(() -> exactFit(Schedule.SLOW))
          .or(
              () ->
                  problem.penalties().size() > 1 || problem.onResidual().isPresent()
                      ? exactFit(Schedule.SECOND_TRY)
                      : Optional.empty())
          .or(this::simplestFit)
          .or(
              () ->
                  ambiguous.map(
                      fit ->
                          answer(
                              fit.point(),
                              fit.orders(),
                              residual -> Validity.exact(residual).unless(true))))
          .orElseGet(this::bestPrediction);
    } catch (CutShort cut) {
      return run.result(shown(cut.point)).map(x -> new Recovery<>(x, Recovery.Findings.NONE));
    }
  }

  /** Follows a path until it fits exactly, or has too many degrees of freedom for that to count. */
  private Optional<Result<Recovery<Matrix>>> exactFit(Schedule schedule) {
    PathPoint point = PathPoint.start(problem, schedule.leastP());
    int[] none = new int[point.terms().size()];
    double total = point.refit(none, 1).unexplained(none);
    double last = FIRST_CHANCE;
    while (point.smoothing() > Math.max(last, LEAST_SMOOTHING)) {
      point = point.anneal(schedule);
      int[] counts = point.terms().stream().mapToInt(Term::count).toArray();
      OrderChoice choice = OrderChoice.of(point, point.orders());
      if (choice.isOverdetermined() && point.remaining(choice.orders()) <= controls.tolerance()) {
        return exactAnswer(point, choice.orders());
      }
      double freedom =
          Arrays.equals(counts, choice.orders()) ? choice.freedom() : point.freedom(counts);
      if (Validity.isOverdetermined(freedom, problem.values().length)) {
        last = Math.min(last, PATIENCE * point.smoothing());
      }
      if (choice.descriptionLength(total) < shortest) {
        shortest = choice.descriptionLength(total);
        simplest = Optional.of(choice);
      }
      record(point);
    }
    return simplest
        .filter(near -> near.point().remaining(near.orders()) < ROUNDING)
        .flatMap(near -> exactAnswer(refit(near.point(), near.orders()), near.orders()));
  }

  /**
   * An exact fit that is not the only one is set aside, as a slower path may find a simpler one.
   */
  private Optional<Result<Recovery<Matrix>>> exactAnswer(PathPoint point, int[] orders) {
    if (!point.isUndetermined(orders)) {
      return Optional.of(answer(point, orders, Validity::exact));
    }
    ambiguous = Optional.of(OrderChoice.of(record(point), orders));
    simplest = Optional.empty();
    return Optional.empty();
  }

  /**
   * Returns the least-squares fit with the simplest structure, if what that leaves is noise: no
   * point of a path may predict the held-out measurements better, beyond chance.
   */
  private Optional<Result<Recovery<Matrix>>> simplestFit() {
    if (simplest.isEmpty() || ambiguous.isPresent() || isConvex()) {
      return Optional.empty();
    }
    OrderChoice choice =
        simplest
            .get()
            .improved((from, orders) -> record(record(from.refit(orders, 1)).refit(orders, 1)));
    int[] orders = choice.orders();
    double error = split.error(refit(choice.point().in(problem.without(split)), orders).residual());
    simplest = Optional.empty();
    if (error > prediction().error * (1 + 2 / Math.sqrt(split.heldOut().length))) {
      return Optional.empty();
    }
    PathPoint fit = refit(choice.point(), orders);
    if (fit.remaining(orders) < ROUNDING) {
      return exactAnswer(fit, orders);
    }
    // For least squares, the residual foretells the error more surely than a few measurements do.
    double misfit = split.misfit(fit.residual());
    if (!Validity.of(misfit, misfit / (1 - choice.freedom() / problem.values().length), 1)
        .isRecovered()) {
      return Optional.empty();
    }
    return Optional.of(
        answer(
            fit,
            orders,
            residual ->
                new Validity(Validity.Kind.APPROXIMATE, residual, error)
                    .unless(fit.isUndetermined(orders))));
  }

  /** Fits all measurements as the held-out ones advise, for a structure that holds only roughly. */
  private Result<Recovery<Matrix>> bestPrediction() {
    // The least of many errors on few measurements is too low, so fresh ones test the advice.
    double[] errors = {prediction().error};
    double[] baselines = {split.error(problem.values())};
    if (split.repeats() > 0) {
      errors = new double[split.repeats()];
      baselines = new double[split.repeats()];
    }
    for (int test = 0; test < split.repeats(); test++) {
      HoldOut fresh = problem.holdOut(controls.seed() + 1 + test);
      PathPoint point = asAdvised(problem.without(fresh));
      errors[test] = fresh.error(problem.residual(point.truncated(point.orders())));
      baselines[test] = fresh.error(problem.values());
    }
    double error = Vectors.rootMeanSquare(errors);
    double baseline = Vectors.rootMeanSquare(baselines);
    PathPoint point = asAdvised(problem);
    return answer(
        point,
        point.orders(),
        residual -> Validity.of(residual, error, baseline).unless(point.isUndetermined()));
  }

  private PathPoint asAdvised(ScaledProblem fitted) {
    PathPoint point = PathPoint.start(fitted, Schedule.MEDIUM.leastP());
    while (point.smoothing() > prediction().smoothing) {
      point = record(point.anneal(Schedule.MEDIUM));
    }
    for (int step = 0; step < prediction().steps; step++) {
      point = record(point.sharpen(SHARPENING));
    }
    // Truncation alone imposes a given order on X itself, but not on its image under a map.
    boolean imposed =
        point.terms().stream()
            .anyMatch(
                term ->
                    term.count() > term.order()
                        && !(isConvex() && Term.weighsXItself(term.penalty().structure())));
    return imposed ? refit(point, point.orders()) : point;
  }

  /** A convex problem has one answer, which a least-squares fit of its largest pieces is not. */
  private boolean isConvex() {
    return problem.penalties().stream().allMatch(penalty -> penalty.p() >= 1);
  }

  private Prediction prediction() {
    best = best.or(() -> Optional.of(predict()));
    return best.orElseThrow();
  }

  /** Anneals without the held-out measurements, and sharpens from where they are predicted best. */
  private Prediction predict() {
    PathPoint turn = PathPoint.start(problem.without(split), Schedule.MEDIUM.leastP());
    PathPoint point = turn;
    while (point.smoothing()
        > Math.max(Math.min(0.1, PATIENCE * turn.smoothing()), LEAST_SMOOTHING)) {
      point = record(point.anneal(Schedule.MEDIUM));
      double error = split.error(point.residual());
      heldOutErrors.add(error);
      turn = error < (1 - LEAST_GAIN) * split.error(turn.residual()) ? point : turn;
    }
    Prediction found = new Prediction(turn.smoothing(), 0, Double.POSITIVE_INFINITY);
    point = turn;
    for (int step = 1; step <= SHARPENING_STEPS; step++) {
      point = record(point.sharpen(SHARPENING));
      double error = split.error(problem.residual(point.truncated(point.orders())));
      heldOutErrors.add(error);
      found = error < found.error ? new Prediction(found.smoothing, step, error) : found;
    }
    return found;
  }

  private PathPoint refit(PathPoint from, int[] orders) {
    PathPoint point = from;
    for (int step = 0; step < REFIT_STEPS; step++) {
      point = record(point.refit(orders, REFIT_FALL));
    }
    return point;
  }

  private Result<Recovery<Matrix>> answer(
      PathPoint point, int[] orders, DoubleFunction<Validity> ofResidual) {
    Matrix x = point.truncated(orders);
    double[] residual = problem.residual(x);
    Matrix estimate = problem.unscaled(x);
    run.record(problem.rootMeanSquare(residual), point.smoothing(), point.passes(), () -> estimate);
    Validity validity = ofResidual.apply(split.misfit(residual));
    return new Result<>(
        new Recovery<>(
            estimate,
            new Recovery.Findings(
                Optional.of(validity),
                Arrays.stream(orders).boxed().toList(),
                point.terms().stream().map(term -> term.pieces().magnitudes()).toList(),
                heldOutErrors)),
        switch (validity.kind()) {
          case EXACT -> StopReason.CONVERGED;
          case APPROXIMATE -> StopReason.STALLED;
          case UNDETERMINED, FAILED -> StopReason.NOT_RECOVERED;
        },
        run.trace());
  }

  private PathPoint record(PathPoint point) {
    run.record(
        problem.rootMeanSquare(point.residual()),
        point.smoothing(),
        point.passes(),
        () -> shown(point));
    if (run.isOver(Double.POSITIVE_INFINITY, false)) {
      throw new CutShort(point);
    }
    return point;
  }

  /** Returns an estimate from the middle of a path, with no more than the given orders. */
  private Matrix shown(PathPoint point) {
    return problem.unscaled(point.truncated(givenOrders(point)));
  }

  private static int[] givenOrders(PathPoint point) {
    return point.terms().stream().mapToInt(term -> term.penalty().order()).toArray();
  }
}
