package irls.core.nonlinear;

import irls.core.linalg.Draws;
import irls.core.linalg.Lu;
import irls.core.linalg.Qr;
import irls.core.linalg.Vectors;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Solver;
import irls.core.solve.StopReason;
import java.util.Optional;

/**
 * Sigl's nonlinear residual IRLS: a local minimiser of the sum of |r_i(x)|^p, for p from 1 to 2.
 * See Algorithms 2 and 3 of Sigl's dissertation, and <a
 * href="https://doi.org/10.1007/s10589-016-9829-x">doi:10.1007/s10589-016-9829-x</a>.
 *
 * <p>The tolerance applies to the change in the residuals, as a share of their median size.
 */
public final class NrIrls extends Configurable<NrIrls>
    implements Solver<NonlinearProblem, double[]> {
  /**
   * The step limit when a weighted problem is solved in full. Below p = 2 only the first one is, as
   * later ones start near their solution.
   */
  private static final int MAX_INNER_STEPS = 1000;

  /** Ends {@link #extend} if the loss falls without end, at a billion times the first step. */
  private static final int MAX_DOUBLINGS = 30;

  private final double p;
  private final SmoothingRule rule;
  private final double omega;
  private final int starts;
  private final int innerSteps;

  private NrIrls(
      Controls controls, double p, SmoothingRule rule, double omega, int starts, int innerSteps) {
    super(controls);
    this.p = Require.between("p", p, 1, 2);
    this.rule = rule;
    this.omega = Require.between("omega", omega, 0, Require.MAX_MAGNITUDE);
    this.starts = (int) Require.between("the number of starts", starts, 1, 100_000);
    this.innerSteps = innerSteps;
  }

  /** Returns the solver for an exponent: 1 withstands gross errors, and 2 is least squares. */
  public static NrIrls ofP(double p) {
    return new NrIrls(new Controls(500, 1e-8, 0), p, SmoothingRule.QUANTILE, 0, 1, MAX_INNER_STEPS);
  }

  public NrIrls withP(double p) {
    return new NrIrls(controls(), p, rule, omega, starts, innerSteps);
  }

  public NrIrls withSmoothing(SmoothingRule rule) {
    return new NrIrls(controls(), p, rule, omega, starts, innerSteps);
  }

  /** Returns the convexified form, whose iterations after the first add omega |x - x_n|^2. */
  public NrIrls withConvexification(double omega) {
    return new NrIrls(controls(), p, rule, omega, starts, innerSteps);
  }

  /**
   * Keeps the best of {@code starts} runs. All but the first perturb each start value by Gaussian
   * noise whose standard deviation is that value's size, or 1 for a value of 0.
   */
  public NrIrls withStarts(int starts) {
    return new NrIrls(controls(), p, rule, omega, starts, innerSteps);
  }

  /** Limits the Levenberg-Marquardt steps of a weighted problem, for a rough fit. */
  NrIrls withInnerSteps(int innerSteps) {
    return new NrIrls(controls(), p, rule, omega, starts, innerSteps);
  }

  @Override
  protected NrIrls with(Controls controls) {
    return new NrIrls(controls, p, rule, omega, starts, innerSteps);
  }

  public double p() {
    return p;
  }

  public SmoothingRule smoothingRule() {
    return rule;
  }

  /** Returns omega, which is 0 unless the form is the convexified one. */
  public double convexification() {
    return omega;
  }

  public int starts() {
    return starts;
  }

  @Override
  public Result<double[]> solve(NonlinearProblem problem, Listener<double[]> listener) {
    Evaluation start = new Evaluation(problem.residuals(), problem.start().clone());
    Require.that(start.residuals.length > 0, "there are no residuals");
    Require.that(start.hasValues(), "the model is not finite at the start");
    Require.that(start.isFinite(), "the model's derivatives are not finite at the start");
    Run<double[]> run = new Run<>(controls(), listener);
    Evaluation best = descend(start, rule.first(start.residuals), run);
    StopReason reason = run.stopReason();
    Draws draws = Draws.of(controls().seed(), 0);
    for (int tried = 1; tried < starts; tried++) {
      Evaluation other =
          start.movedTo(Vectors.map(start.x, v -> v + (v == 0 ? 1 : v) * draws.gaussian()));
      if (!run.resume()) {
        return run.result(best.x);
      }
      Evaluation end =
          other.isFinite() ? descend(other, rule.ofRestart(other.residuals), run) : best;
      if (end.loss(p, 0) < best.loss(p, 0)) {
        best = end;
        reason = run.stopReason();
      }
    }
    return new Result<>(best.x, reason, run.trace());
  }

  private Evaluation descend(Evaluation start, double firstSmoothing, Run<double[]> run) {
    double smoothing = Math.max(firstSmoothing, start.rounding());
    Evaluation previous = start;
    Evaluation point = WeightedFit.solve(start, weights(start, smoothing), 0, innerSteps);
    boolean smoothed = p < 2;
    while (true) {
      double change = point.distanceTo(previous);
      double floor = Math.max(point.rounding(), controls().tolerance() * point.medianResidual());
      double lowered = Math.max(rule.next(smoothing, point.residuals, change), floor);
      // A small step does not mean convergence while the smoothing still falls quickly.
      boolean settled = change <= floor && (!smoothed || lowered > smoothing / 2);
      smoothing = lowered;
      run.record(Vectors.rootMeanSquare(point.residuals), smoothing, 1, point.x::clone);
      if (run.isOver(settled ? 0 : Double.POSITIVE_INFINITY, false)) {
        return p == 2 && settled ? polish(point) : point;
      }
      // Only the plain least-absolute-deviations problem has its minimum at a vertex.
      Optional<Evaluation> vertex =
          p == 1 && omega == 0 ? Vertex.approach(point) : Optional.empty();
      smoothed = p < 2 && vertex.isEmpty();
      previous = point;
      point = vertex.isPresent() ? vertex.get() : reweightedStep(point, smoothing);
    }
  }

  private Evaluation reweightedStep(Evaluation from, double smoothing) {
    int steps = p == 2 ? innerSteps : 1;
    return extend(from, WeightedFit.solve(from, weights(from, smoothing), omega, steps), smoothing);
  }

  /** Returns (r^2 + eps^2)^((p - 2) / 2). */
  private double[] weights(Evaluation point, double smoothing) {
    if (p == 2 || Double.isInfinite(smoothing)) {
      return Vectors.map(point.residuals, r -> 1);
    }
    double squared = smoothing * smoothing;
    return p == 1
        ? Vectors.map(point.residuals, r -> 1 / Math.sqrt(r * r + squared))
        : Vectors.map(point.residuals, r -> Math.pow(r * r + squared, p / 2 - 1));
  }

  /**
   * Doubles the step while the loss falls. A reweighted step is too short, especially where a
   * weight is large.
   */
  private Evaluation extend(Evaluation from, Evaluation to, double smoothing) {
    Evaluation best = to;
    double lowest = to.loss(p, smoothing);
    for (int doubling = 0; doubling < MAX_DOUBLINGS; doubling++) {
      Evaluation further = from.movedTo(Vectors.plus(best.x, 1, Vectors.plus(best.x, -1, from.x)));
      double loss = further.loss(p, smoothing);
      if (!(loss < lowest)) {
        break;
      }
      best = further;
      lowest = loss;
    }
    return best.isFinite() ? best : to;
  }

  /**
   * Comparing losses locates a minimum to only half the machine precision. A last Gauss-Newton step
   * gains 1.5 digits on the worst of NIST's problems. It is taken only if it is that small.
   */
  private static Evaluation polish(Evaluation point) {
    Qr qr = Qr.of(point.jacobian());
    double[] removable = qr.q().transposeTimes(point.residuals);
    if (removable.length < point.x.length
        || Vectors.norm(removable) > 1e-5 * Vectors.norm(point.residuals)) {
      return point;
    }
    return Lu.inverse(qr.r())
        .map(inverse -> point.movedTo(Vectors.plus(point.x, -1, inverse.times(removable))))
        .filter(next -> next.loss(2, 0) <= (1 + 1e-9) * point.loss(2, 0))
        .orElse(point);
  }
}
