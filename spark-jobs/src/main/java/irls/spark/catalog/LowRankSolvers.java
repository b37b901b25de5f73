package irls.spark.catalog;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.lowrank.Descent;
import irls.core.lowrank.ExactIrls;
import irls.core.lowrank.Weighting;
import irls.core.operator.DenseOperator;
import irls.core.operator.Embedding;
import irls.core.operator.EntrySampling;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.solve.LowRankMatrix;
import irls.core.solve.Opening;
import irls.core.solve.Require;
import irls.core.solve.Solver;
import irls.spark.completion.index.MatrixSide;
import irls.spark.completion.method.CompletionMethod;
import irls.spark.completion.method.FitContext;
import irls.spark.completion.method.Fitted;
import irls.spark.completion.method.Trainer;
import irls.spark.plugin.Estimate;
import irls.spark.plugin.Input;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.function.IntFunction;

/** Builds the low-rank solvers from their settings. */
final class LowRankSolvers {
  /**
   * The cost of an exact iteration grows quadratically with the number of measurements, so larger
   * problems go to GIRLS.
   */
  private static final int MAX_MEASUREMENTS_FOR_EXACT = 1000;

  private LowRankSolvers() {}

  static NamedSolver<Measurements> exact(String name, Weighting weighting) {
    return NamedSolver.of(
        name,
        Input.COMPLEX,
        List.of(Key.RANK, Key.P),
        settings -> {
          ExactIrls solver = ExactIrls.ofRank(settings.integer(Key.RANK), weighting);
          return settings.optional(Key.P).map(solver::withP).orElse(solver);
        },
        Estimate::ofProduct);
  }

  /**
   * Returns HM-IRLS for measurements other than entries of a real matrix. It uses {@link ExactIrls}
   * if the operator is small and dense, the rank is given and no robust fit is asked for. Otherwise
   * it uses GIRLS with only the rank penalty.
   */
  private static Solver<Measurements, Estimate> harmonic(
      MeasurementOperator operator, Settings settings, long seed) {
    Require.that(
        settings.choice(Key.OPENING, Opening.AUTO) != Opening.LEAVE_ONE_OUT,
        "the leave-one-out start needs entries of a real matrix");
    Require.that(!settings.flag(Key.REFINE), "refine needs entries of a real matrix");
    MeasurementOperator real =
        operator instanceof Embedding embedding ? embedding.complex().real() : operator;
    return real instanceof DenseOperator
            && real.size() <= MAX_MEASUREMENTS_FOR_EXACT
            && settings.integer(Key.RANK, Key.AUTO) != Key.AUTO
            && !settings.flag(Key.ROBUST)
        ? exact("hm-irls", Weighting.HARMONIC).factory().apply(settings, seed)
        : GirlsSettings.solver(settings.with(Key.STRUCTURES, "rank"), seed);
  }

  /** Returns a named descent method, with the choice of its initialisation. */
  static <S extends Descent<S>> NamedSolver<Measurements> descent(
      String name, IntFunction<S> ofRank) {
    List<Key> keys = List.of(Key.RANK, Key.PLAIN, Key.OPENING);
    return new NamedSolver<>(
            name, Input.COMPLEX, keys, (settings, seed) -> descent(ofRank, settings, seed))
        .revised(settings -> 2);
  }

  private static <S extends Descent<S>> Solver<Measurements, Estimate> descent(
      IntFunction<S> ofRank, Settings settings, long seed) {
    S ofSettings =
        ofRank.apply(settings.integer(Key.RANK)).withPlainStart(settings.flag(Key.PLAIN));
    S solver = settings.control(ofSettings, seed);
    boolean leavesOut = settings.choice(Key.OPENING, Opening.AUTO) == Opening.LEAVE_ONE_OUT;
    return NamedSolver.converted(
        leavesOut ? solver::solveFromLeaveOneOut : solver, Estimate::ofFactors);
  }

  /** Adapts a completion method. The matrix is held in one block, since a trial has one core. */
  static NamedSolver<Measurements> completion(CompletionMethod method) {
    // A solver returns factors, so the settings for clipping and listing outliers do not apply.
    List<Key> keys =
        method.keys().stream()
            .filter(key -> !List.of(Key.CLIP, Key.OUTLIER_THRESHOLD).contains(key))
            .toList();
    return new NamedSolver<>(
        method.name(),
        method.takesAnyOperator() ? Input.COMPLEX : Input.ENTRIES,
        keys,
        (settings, seed) -> solver(method, settings.only(keys), seed),
        method.isRegularised(),
        method::revision);
  }

  private static Solver<Measurements, Estimate> solver(
      CompletionMethod method, Settings settings, long seed) {
    Trainer trainer = method.trainer(settings, seed);
    return (measurements, listener) -> {
      if (measurements.operator() instanceof EntrySampling sampling) {
        BlockMatrix entries = sampling.entries(measurements.values()).inBlocks(1);
        return trainer
            .fit(entries, FitContext.COLD, listener.after(LowRankSolvers::estimate))
            .map(LowRankSolvers::estimate);
      }
      return harmonic(measurements.operator(), settings, seed).solve(measurements, listener);
    };
  }

  private static Estimate estimate(Fitted fit) {
    return Estimate.ofFactors(
        new LowRankMatrix(fit.features(MatrixSide.ROWS), fit.features(MatrixSide.COLUMNS)));
  }
}
