package irls.spark.fitting;

import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.Noise;
import irls.core.nonlinear.Residuals;
import irls.core.solve.BadInputException;
import irls.core.solve.StopReason;
import irls.spark.fitting.Diagnosis.Fault;
import irls.spark.io.ColumnTypes;
import irls.spark.io.Messages;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import java.io.Serializable;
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
  private static final int OTHER_STARTS = 12;

  /** The noise is judged by about so many residuals. */
  private static final double RESIDUALS = 200_000;

  /** The place of a group's last {@link GroupFit}, after its {@link GroupRows#row}. */
  private static final int LAST = 3;

  /** The groups at their best for some shared values, and their sum with all weights 1. */
  private record Stand(double[] values, Scan fits, Reduced plain) {}

  /**
   * What all groups together say.
   *
   * @param corner see {@link Assessment#among}; or null
   * @param fault or null
   */
  private record Verdict(Noise noise, Matrix corner, Fault fault) implements Serializable {
    GroupFit on(Row group, FitPlan plan) {
      GroupFit fit = fault == null ? last(group) : last(group).with(fault);
      return fit.hasFailed()
          ? fit
          : Assessment.among(
              plan,
              GroupRows.curve(group, plan).residuals(),
              fit,
              noise,
              Optional.ofNullable(corner));
    }
  }

  /** Takes the groups' rows, and returns each one's key and fit. */
  Scan solve(Scan groups, StructType schema) {
    Stand stand = start(groups);
    if (stand.plain.rows() == 0) {
      return stand.fits.map(schema, failed -> RowCells.pick(failed, 0, LAST));
    }
    boolean converged = true;
    for (int round = 0; round < MOST_ROUNDS && canMove(stand); round++) {
      Stand before = stand;
      SharedDescent.End end =
          new SharedDescent(plan, (x, least) -> pass(before.fits, x, least), messages)
              .from(before.values, before.plain);
      stand = standAt(before.fits, end.values());
      boolean settled =
          stand.plain.rows() == before.plain.rows()
              && stand.plain.loss() >= (1 - 1e-6) * end.loss();
      converged = settled && end.converged();
      if (settled) {
        break;
      }
    }
    Verdict verdict = verdict(stand, converged);
    FitPlan own = plan;
    return stand.fits.map(
        schema, group -> RowFactory.create(group.get(0), verdict.on(group, own).row()));
  }

  /** Tries other starts while the shared parameters have no effect of their own. */
  private Stand start(Scan groups) {
    Stand given = standAt(groups, Vectors.select(plan.start(), plan.shared()));
    Draws draws = Draws.of(plan.solver().controls().seed(), 3);
    for (int tried = 0;
        tried < OTHER_STARTS && given.plain.rows() > 0 && !canMove(given);
        tried++) {
      Stand other =
          standAt(
              groups,
              Vectors.select(
                  Attempt.otherStart(plan, 1 + tried / 2.0, tried, draws), plan.shared()));
      if (canMove(other) && other.plain.rows() >= given.plain.rows()) {
        return other;
      }
    }
    return given;
  }

  private Stand standAt(Scan groups, double[] values) {
    Scan fits = searched(groups, values);
    return new Stand(values, fits, pass(fits, values, Double.POSITIVE_INFINITY));
  }

  private boolean canMove(Stand stand) {
    return corner(stand, plan.bounds().of(plan.shared()).movable()).isPresent();
  }

  /** Returns the triangle of some shared parameters, if each has an effect beside the misfit. */
  private Optional<Matrix> corner(Stand stand, int[] some) {
    double[] x = plan.holding(stand.values).start();
    double unnoticed = Diagnosis.FLAT * stand.plain.misfit();
    return stand
        .plain
        .triangle(some)
        .filter(
            r ->
                IntStream.range(0, some.length)
                    .allMatch(
                        i ->
                            Math.abs(r.get(i, i)) * Diagnosis.size(plan, x, plan.shared()[some[i]])
                                > unnoticed));
  }

  private Verdict verdict(Stand end, boolean converged) {
    int[] free = plan.bounds().of(plan.shared()).inside(end.values);
    Matrix corner = corner(end, free).orElse(null);
    double[] x = plan.holding(end.values).start();
    int[] runaway =
        Diagnosis.runaways(
            plan,
            x,
            plan.shared(),
            (j, further) ->
                Diagnosis.isAsGood(
                    pass(end.fits, Vectors.select(further, plan.shared()), Double.POSITIVE_INFINITY)
                        .loss(),
                    end.plain.loss()));
    String named = "the shared parameters (" + plan.describe(plan.shared(), x) + ")";
    Fault fault = null;
    if (runaway.length > 0) {
      fault = Fault.runaway("the shared " + plan.describe(runaway, x));
    } else if (corner == null) {
      fault =
          new Fault(
              "undetermined",
              "the data do not determine "
                  + named
                  + ": a change of one has no effect, or can be made up by the others");
    } else if (!converged) {
      fault =
          new Fault(
              StopReason.ITERATION_LIMIT.label(),
              named + " were still moving; try another start, or bounds");
    }
    return new Verdict(noise(end.fits, end.plain, end.values), corner, fault);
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
                      group,
                      held,
                      curve -> held.estimate(curve, () -> GroupFit.of(search.apply(curve), curve)));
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
}
