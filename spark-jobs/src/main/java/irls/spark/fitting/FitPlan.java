package irls.spark.fitting;

import irls.core.nonlinear.FitQuality;
import irls.core.nonlinear.Formula;
import irls.core.nonlinear.NonlinearProblem;
import irls.core.nonlinear.NrIrls;
import irls.core.nonlinear.Residuals;
import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.core.solve.Result;
import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * What is done to each group.
 *
 * @param threshold a residual beyond so many robust standard deviations is an outlier
 */
public record FitPlan(Formula formula, double[] start, NrIrls solver, double threshold)
    implements Serializable {
  public FitPlan {
    Require.between("the number of parameters", start.length, 1, 200);
    Require.between("the outlier threshold", threshold, 0, 1e6);
  }

  /** A group's Jacobian is held a few times over on one executor. */
  long maxRows() {
    return Math.min(5_000_000, 25_000_000 / start.length);
  }

  /** Fits data that have an array for each of the formula's columns. */
  GroupFit fit(double[][] data) {
    int rows = data[0].length;
    if (rows < start.length) {
      return GroupFit.failed(
          rows,
          "too few rows: %d with all values, for %d parameters".formatted(rows, start.length),
          null);
    }
    OptionalInt undefined = firstNotFinite(formula.response(data));
    if (undefined.isPresent()) {
      return failedAt(data, undefined.getAsInt(), "the left side is not finite");
    }
    undefined = firstNotFinite(formula.fitted(data, start));
    if (undefined.isPresent()) {
      return failedAt(data, undefined.getAsInt(), "the model is not finite at the start");
    }
    try {
      return solve(formula.residuals(data), rows);
    } catch (BadInputException | ArithmeticException e) {
      return GroupFit.failed(rows, e.getMessage(), null);
    }
  }

  boolean isOutlier(double residual, double scale) {
    return Math.abs(residual) > threshold * scale;
  }

  private GroupFit solve(Residuals residuals, int rows) {
    Result<double[]> result = solver.solve(new NonlinearProblem(residuals, start));
    double[] estimate = result.estimate();
    FitQuality quality = FitQuality.of(residuals, estimate, solver.p());
    long outliers =
        Arrays.stream(residuals.at(estimate)).filter(r -> isOutlier(r, quality.scale())).count();
    return new GroupFit(
        rows,
        result.stopReason().label(),
        result.iterations(),
        quality.loss(),
        quality.scale(),
        outliers,
        estimate,
        quality.standardErrors().orElse(null),
        null,
        null);
  }

  private GroupFit failedAt(double[][] data, int row, String cause) {
    double[] values = Arrays.stream(data).mapToDouble(column -> column[row]).toArray();
    String where =
        String.join(
            ", ",
            IntStream.range(0, values.length)
                .mapToObj(c -> formula.columns().get(c) + " = " + values[c])
                .toList());
    return GroupFit.failed(data[0].length, cause + ", where " + where, values);
  }

  private static OptionalInt firstNotFinite(double[] values) {
    return IntStream.range(0, values.length).filter(i -> !Double.isFinite(values[i])).findFirst();
  }
}
