package irls.spark.ml;

import irls.core.solve.Iteration;
import irls.core.solve.Result;
import irls.core.solve.StopReason;
import irls.spark.completion.HmIrlsMethod;
import irls.spark.completion.IndexedMatrix;
import irls.spark.completion.Method;
import java.util.ArrayList;
import java.util.List;

/**
 * How a fit went.
 *
 * @param objectiveHistory the root mean square misfit after each iteration
 * @param secondsPerPass the solver's time over the number of its passes over the ratings
 * @param numRatings the distinct pairs that were fitted
 * @param warnings what was skipped, merged or left undetermined
 */
public record TrainingSummary(
    String stopReason,
    int totalIterations,
    double[] objectiveHistory,
    double trainingRmse,
    double secondsPerPass,
    long numUsers,
    long numItems,
    long numRatings,
    List<String> warnings) {
  static TrainingSummary of(IndexedMatrix data, Result<Method.Fit> result) {
    List<String> warnings = new ArrayList<>();
    if (data.missing() > 0) {
      warnings.add("skipped " + data.missing() + " rows without a rating or of weight 0");
    }
    if (data.matrix().repeats().count() > 0) {
      warnings.add("merged " + data.matrix().repeats().count() + " duplicate ratings");
    }
    if (result.stopReason() == StopReason.ITERATION_LIMIT) {
      warnings.add("stopped at maxIter before converging");
    }
    var undetermined = result.estimate().findings().get(HmIrlsMethod.UNDETERMINED);
    if (undetermined != null && !undetermined.isEmpty()) {
      warnings.add(undetermined.count() + " users and items have fewer ratings than the rank");
    }
    return new TrainingSummary(
        result.stopReason().label(),
        result.iterations(),
        result.trace().stream().mapToDouble(Iteration::residual).toArray(),
        result.estimate().trainRmse().getAsDouble(),
        result.trace().get(result.iterations() - 1).seconds()
            / Math.max(1, result.trace().stream().mapToInt(Iteration::passes).sum()),
        data.matrix().rows().size(),
        data.matrix().columns().size(),
        data.matrix().values().count(),
        List.copyOf(warnings));
  }
}
