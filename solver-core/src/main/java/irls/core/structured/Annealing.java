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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One run of {@link Girls}. It follows ever slower paths of falling smoothing (eps), and returns
 * the first answer of these three kinds: an exact fit, a least-squares fit of the simplest
 * structure, or the point that best predicts held-out measurements.
 */
final class Annealing {
  /**
   * No path is abandoned until eps has fallen to this share, as early counts of large pieces are
   * too high.
   */
  private static final double MIN_DEPTH = 0.01;

  /** A path is abandoned once eps has fallen by this factor since its last overdetermined point. */
  private static final double PATIENCE = 0.3;

  /**
   * The floor of the relative smoothing. It is low because eps may start at an outlier such as
   * 1e20.
   */
  private static final double MIN_SMOOTHING = 1e-40;

  /**
   * A relative misfit below this is put down to the limited digits with which the data were stored.
   */
  private static final double ROUNDING = 1e-5;

  /**
   * The degrees of freedom per measurement above which {@link #isOutOfReach} holds. Photographs
   * gave 1.2 to 2, and images and tones that only the slow path recovered gave less than 1.
   */
  private static final double OUT_OF_REACH = 1.1;

  private final ScaledProblem problem;
  private final Controls controls;
  private final PathLog log;
  private final HoldOut split;
  private final PathPoint start;

  /**
   * The point with the shortest description length so far, if that is shorter than the raw data's.
   */
  private Optional<OrderChoice> simplest = Optional.empty();

  private double shortest;

  /** The last exact fit that was not unique for its orders. */
  private Optional<OrderChoice> ambiguous = Optional.empty();

  private Optional<HeldOutPath> heldOutPath = Optional.empty();

  /** The degrees of freedom per measurement of each path that came down to {@code MIN_DEPTH}. */
  private final Map<Schedule, Double> freedomAtDepth = new HashMap<>();

  Annealing(ScaledProblem problem, Controls controls, Listener<Matrix> listener) {
    this.problem = problem;
    this.controls = controls;
    this.log = new PathLog(problem, new Run<>(controls, listener));
    this.split = problem.holdOut(controls.seed());
    this.start = PathPoint.start(problem);
  }

  Result<Recovery<Matrix>> recover() {
    return log.of(
        () ->
            exactFit(Schedule.QUICK)
                .or(() -> exactFit(Schedule.MEDIUM))
                .or(this::simplestFit)
                .or(() -> isOutOfReach() ? Optional.empty() : slowFit())
                .or(this::simplestFit)
                .or(() -> ambiguous.map(this::undetermined))
                .orElseGet(this::bestPrediction));
  }

  /**
   * Returns whether the slow path would still have too many large pieces for an exact fit, even if
   * it gained three times as much on the medium path as that did on the quick one. The margin is
   * wider for few measurements, whose counts vary more.
   */
  private boolean isOutOfReach() {
    double quick = freedomAtDepth.getOrDefault(Schedule.QUICK, Double.POSITIVE_INFINITY);
    double medium = freedomAtDepth.getOrDefault(Schedule.MEDIUM, 0.0);
    return medium * Math.pow(Math.min(1, medium / quick), 3)
        > OUT_OF_REACH + 4 / Math.sqrt(problem.values().length);
  }

  private Optional<Result<Recovery<Matrix>>> slowFit() {
    boolean several = problem.penalties().size() > 1 || problem.onResidual().isPresent();
    return Stream.concat(
            Stream.of(Schedule.SLOW), several ? Schedule.FURTHER.stream() : Stream.empty())
        .map(this::exactFit)
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Follows a path until it fits exactly, or has too many degrees of freedom for that to count. */
  private Optional<Result<Recovery<Matrix>>> exactFit(Schedule schedule) {
    PathPoint point = start.startOf(schedule);
    int[] none = new int[point.terms().size()];
    double total = point.refit(none, 1).unexplained(none);
    double last = MIN_DEPTH;
    while (point.smoothing() > Math.max(last, MIN_SMOOTHING)) {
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
      if (point.smoothing() <= MIN_DEPTH) {
        freedomAtDepth.putIfAbsent(schedule, freedom / problem.values().length);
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
   * Accepts an exact fit if it is unique. Otherwise sets it aside, as a slower path may find a
   * simpler one.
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
    double[] residual =
        log.leastSquares(choice.point().in(problem.without(split)), orders).residual();
    double error = split.error(residual);
    // The largest measurements are never held out, so only the misfit shows if they are missed.
    if (Math.max(error, split.misfit(residual))
        > heldOutPath().error() * (1 + 2 / Math.sqrt(split.heldOut().length))) {
      return Optional.empty();
    }
    PathPoint fit = log.leastSquares(choice.point(), orders);
    if (fit.remaining(orders) < ROUNDING) {
      return exactAnswer(fit, orders);
    }
    // For least squares, the training residual predicts the error more reliably than a few
    // held-out measurements do.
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

  /**
   * Refits all measurements at the point that the held-out ones chose. This suits an approximate
   * structure.
   */
  private Result<Recovery<Matrix>> bestPrediction() {
    HeldOutPath path = heldOutPath();
    // The minimum over many points of a small test set is optimistic, so fresh splits estimate
    // the error.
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
    PathPoint point = path.extendedTo(problem, log);
    // A rough structure penalises every piece, so its order for this test is 0.
    boolean undetermined = point.isUndetermined(new int[point.terms().size()]);
    return answer(
        point, point.orders(), misfit -> Validity.of(misfit, error, baseline).unless(undetermined));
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
