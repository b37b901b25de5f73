package irls.core.nonlinear;

import irls.core.linalg.Vectors;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Solver;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The greedy recovery of a sparse vector from nonlinear measurements (Ehler, Fornasier and Sigl),
 * with NR-IRLS as in <a
 * href="https://doi.org/10.1007/s10589-016-9829-x">doi:10.1007/s10589-016-9829-x</a>.
 *
 * <p>Each iteration adds the entry with which NR-IRLS fits best. The support may grow to three
 * times the sparsity, so that a wrong early choice can be corrected. The estimate is the best fit
 * on its largest entries. The tolerance applies to the misfit, relative to that of the zero vector.
 */
public final class GreedyRecovery extends Configurable<GreedyRecovery>
    implements Solver<NonlinearMeasurements, double[]> {
  /**
   * Iterations spent on each candidate entry. Candidates can be ranked long before their fits
   * converge.
   */
  private static final int SCREENING_ITERATIONS = 4;

  /**
   * The Levenberg-Marquardt steps of a candidate's first fit, which takes up to a thousand where
   * the residuals stay large. On planted signals, three steps recover as many as a full fit does.
   */
  private static final int SCREENING_STEPS = 8;

  private final int sparsity;
  private final NrIrls inner;

  /** A fit on a support. */
  private record OnSupport(int[] support, Evaluation point) {}

  private GreedyRecovery(Controls controls, int sparsity, NrIrls inner) {
    super(controls);
    this.sparsity = Require.atLeast("the sparsity", sparsity, 1);
    this.inner = inner;
  }

  /** Returns the solver with p = 1, which withstands impulsive noise. */
  public static GreedyRecovery ofSparsity(int sparsity) {
    return new GreedyRecovery(new Controls(100_000, 1e-10, 0), sparsity, NrIrls.ofP(1));
  }

  /** Sets the solver for each support, and with it p. */
  public GreedyRecovery withInner(NrIrls inner) {
    return new GreedyRecovery(controls(), sparsity, inner);
  }

  @Override
  protected GreedyRecovery with(Controls controls) {
    return new GreedyRecovery(controls, sparsity, inner);
  }

  @Override
  public Result<double[]> solve(NonlinearMeasurements problem, Listener<double[]> listener) {
    Require.between("the sparsity", sparsity, 1, problem.unknowns());
    Run<double[]> run = new Run<>(controls(), listener);
    OnSupport grown =
        new OnSupport(new int[0], new Evaluation(problem.on(new int[0]), new double[0]));
    double[] data = grown.point.residuals;
    int maxSupport = (int) Math.min(3L * sparsity, Math.min(problem.unknowns(), data.length));
    OnSupport best = grown;
    while (true) {
      grown = grow(problem, grown);
      best = Stream.of(best, prune(problem, grown)).min(byLoss()).orElseThrow();
      double[] estimate = Vectors.spread(best.point.x, best.support, problem.unknowns());
      run.record(Vectors.rootMeanSquare(best.point.residuals), problem.unknowns(), () -> estimate);
      double unfitted = Vectors.relative(Vectors.norm(best.point.residuals), Vectors.norm(data));
      if (run.isOver(
          isExactButForOutliers(best, data) ? 0 : unfitted, grown.support.length >= maxSupport)) {
        return run.result(estimate);
      }
    }
  }

  /**
   * Adds the best entry. Each is tried from both sides of 0, a stationary point in phase retrieval.
   */
  private OnSupport grow(NonlinearMeasurements problem, OnSupport fit) {
    NrIrls screening =
        inner
            .withMaxIterations(inner.p() == 2 ? 1 : SCREENING_ITERATIONS)
            .withInnerSteps(SCREENING_STEPS);
    double size = problem.magnitude() / (fit.support.length == 0 ? 1 : 2);
    Stream<int[]> supports =
        IntStream.range(0, problem.unknowns())
            .filter(entry -> Arrays.stream(fit.support).noneMatch(taken -> taken == entry))
            .mapToObj(
                entry ->
                    IntStream.concat(Arrays.stream(fit.support), IntStream.of(entry)).toArray());
    List<double[]> starts =
        Stream.of(size, -size).map(v -> Vectors.join(fit.point.x, new double[] {v})).toList();
    OnSupport best =
        supports
            .flatMap(support -> starts.stream().map(x -> refit(screening, problem, support, x)))
            .min(byLoss())
            .orElseThrow();
    return refit(inner, problem, best.support, best.point.x);
  }

  private OnSupport prune(NonlinearMeasurements problem, OnSupport fit) {
    if (fit.support.length <= sparsity) {
      return fit;
    }
    int[] kept = Vectors.largest(fit.point.x, sparsity);
    int[] support = Arrays.stream(kept).map(at -> fit.support[at]).toArray();
    return refit(inner, problem, support, Vectors.select(fit.point.x, kept));
  }

  private OnSupport refit(
      NrIrls solver, NonlinearMeasurements problem, int[] support, double[] start) {
    Residuals residuals = problem.on(support);
    double[] x =
        solver.withSeed(controls().seed()).solve(new NonlinearProblem(residuals, start)).estimate();
    return new OnSupport(support, new Evaluation(residuals, x));
  }

  /**
   * Any fit of d entries can interpolate d measurements. If it also matches half of the others, it
   * is exact, and the rest are outliers.
   */
  private boolean isExactButForOutliers(OnSupport fit, double[] data) {
    int others = data.length - fit.support.length;
    return others > 1
        && Vectors.largestAfter(fit.point.residuals, others / 2)
            < controls().tolerance() * Vectors.largestAfter(data, data.length / 2);
  }

  private Comparator<OnSupport> byLoss() {
    return Comparator.comparingDouble(fit -> fit.point.loss(inner.p(), 0));
  }
}
