package irls.spark.fitting;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.Noise;
import irls.core.nonlinear.Residuals;
import irls.core.solve.BadInputException;
import irls.core.solve.StopReason;
import irls.spark.io.ColumnTypes;
import irls.spark.io.Messages;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * Fits groups that have some parameters in common. The groups stay where they are. A round gives
 * each the best minimum of its own parameters, and then moves the shared ones, which the groups'
 * minima follow. Rounds end when no group finds a better one.
 *
 * @param keep has a table computed once
 */
record SharedFit(FitPlan plan, UnaryOperator<Scan> keep, Messages messages) {
  private static final int MOST_ROUNDS = 4;

  /** The noise is judged by about so many residuals. */
  private static final double RESIDUALS = 200_000;

  /** The place of a group's last {@link GroupFit}, after its {@link GroupRows#row}. */
  private static final int LAST = 3;

  /** Takes the groups' rows, and returns each one's key and fit. */
  Scan solve(Scan groups, StructType schema) {
    double[] values = Vectors.select(plan.start(), plan.shared());
    Scan fits = searched(groups, values);
    Reduced plain = pass(fits, values, Double.POSITIVE_INFINITY);
    boolean converged = true;
    for (int round = 0;
        round < MOST_ROUNDS
            && plain.triangle(plan.bounds().of(plan.shared()).movable()).isPresent();
        round++) {
      Scan before = fits;
      SharedDescent.End end =
          new SharedDescent(plan, (x, least) -> pass(before, x, least), messages)
              .from(values, plain);
      values = end.values();
      fits = searched(before, values);
      long rows = plain.rows();
      plain = pass(fits, values, Double.POSITIVE_INFINITY);
      boolean settled = plain.rows() == rows && plain.loss() >= (1 - 1e-6) * end.loss();
      converged = settled && end.converged();
      if (settled) {
        break;
      }
    }
    Optional<Matrix> corner = plain.triangle(plan.bounds().of(plan.shared()).inside(values));
    return assessed(
        fits,
        schema,
        plan,
        plain.rows() > 0 ? noise(fits, plain, values) : null,
        corner.orElse(null),
        fault(corner.isPresent(), converged));
  }

  private static Diagnosis.Fault fault(boolean determined, boolean converged) {
    if (!determined) {
      return new Diagnosis.Fault(
          "undetermined",
          "the data do not determine the shared parameters: a change of one has no effect, or can be made up by the others");
    }
    return converged
        ? null
        : new Diagnosis.Fault(
            StopReason.ITERATION_LIMIT.label(),
            "the shared parameters were still moving; try another start, or bounds");
  }

  /**
   * Until the shared parameters have moved, any curve may be in doubt, so that is not looked into.
   */
  private Scan searched(Scan groups, double[] values) {
    FitPlan held = plan.holding(values);
    return keep.apply(
        groups.map(
            ColumnTypes.first(groups.schema(), LAST).add("fit", GroupFit.COLUMNS),
            group -> {
              Function<Curve, Attempt> search =
                  group.size() == LAST
                      ? curve -> Attempt.sound(held, curve, held.start())
                      : curve ->
                          Attempt.best(
                              held,
                              curve,
                              held.bounds()
                                  .clamp(
                                      Objects.requireNonNullElse(
                                          last(group).estimates(), held.start())));
              GroupFit fit =
                  GroupRows.fit(
                      group, held, curve -> held.estimate(curve, () -> search.apply(curve)));
              return RowCells.append(RowCells.slice(group, 0, LAST), fit.row());
            }));
  }

  private static GroupFit last(Row group) {
    return GroupFit.of(group.getStruct(LAST));
  }

  /** With an infinite smoothing all weights are 1. */
  private Reduced pass(Scan fits, double[] values, double smoothing) {
    FitPlan held = plan.holding(values);
    return fits.fold(
        groups ->
            groups
                .filter(group -> !last(group).hasFailed())
                .map(group -> reduced(group, held, smoothing))
                .reduce(Reduced.none(values.length, 0), Reduced::plus),
        Reduced::plus);
  }

  private static Reduced reduced(Row group, FitPlan held, double smoothing) {
    Residuals model = GroupRows.curve(group, held).residuals();
    double[] last = last(group).estimates();
    double[] start = held.bounds().clamp(last);
    double p = held.solver().p();
    try {
      return Reduced.of(
          held,
          model,
          Arrays.equals(start, last)
              ? last
              : held.bounds().solve(held.solver().withStarts(1), model, start).estimate(),
          r ->
              Double.isInfinite(smoothing) ? 1 : Math.pow(Math.max(Math.abs(r), smoothing), p - 2));
    } catch (BadInputException | ArithmeticException undefinedThere) {
      return Reduced.none(held.shared().length, Double.POSITIVE_INFINITY);
    }
  }

  /** A residual's lot depends on its group's data, and so not on the partitions. */
  private Noise noise(Scan fits, Reduced all, double[] values) {
    FitPlan own = plan;
    double share = Math.min(1, RESIDUALS / (double) all.rows());
    double[] sample =
        fits
            .pick(
                groups ->
                    groups
                        .filter(group -> !last(group).hasFailed())
                        .flatMap(group -> someResiduals(group, own, share)))
            .stream()
            .mapToDouble(residual -> residual)
            .toArray();
    double parameters = (double) (all.rows() - all.freedom() + values.length);
    double effect =
        Vectors.norm(Vectors.times(Vectors.map(all.whole(), Math::sqrt), values))
            / Math.sqrt((double) all.rows());
    return Noise.of(
        sample,
        (int) Math.round(parameters * sample.length / (double) all.rows()),
        plan.solver().p(),
        1e-10 * effect + Double.MIN_NORMAL);
  }

  private static Stream<Double> someResiduals(Row group, FitPlan plan, double share) {
    Curve curve = GroupRows.curve(group, plan);
    double[] residuals = curve.residuals().at(last(group).estimates());
    long seed = Arrays.deepHashCode(curve.data());
    return IntStream.range(0, residuals.length)
        .filter(i -> Draws.lot(seed, i) < share)
        .mapToObj(i -> residuals[i]);
  }

  /** The corner and the fault may be null, and so is the noise if all groups have failed. */
  private static Scan assessed(
      Scan fits,
      StructType schema,
      FitPlan plan,
      Noise noise,
      Matrix corner,
      Diagnosis.Fault fault) {
    return fits.map(
        schema,
        group -> {
          GroupFit fit = fault == null ? last(group) : last(group).with(fault);
          return RowFactory.create(
              group.get(0),
              (fit.hasFailed()
                      ? fit
                      : Assessment.among(
                          plan,
                          GroupRows.curve(group, plan).residuals(),
                          fit,
                          noise,
                          Optional.ofNullable(corner)))
                  .row());
        });
  }
}
