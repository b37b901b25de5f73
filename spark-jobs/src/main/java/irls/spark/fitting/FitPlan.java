package irls.spark.fitting;

import irls.core.completion.blocks.Moments;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.FitQuality;
import irls.core.nonlinear.Formula;
import irls.core.nonlinear.NrIrls;
import irls.core.nonlinear.Residuals;
import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.settings.Names;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * What is done to each group.
 *
 * @param threshold a residual beyond so many robust standard deviations is an outlier
 */
public record FitPlan(
    Formula formula, double[] start, Bounds bounds, NrIrls solver, double threshold)
    implements Serializable {
  public static final double USUAL_THRESHOLD = 3.5;

  /** What the table {@code residuals} adds to a row. */
  static final StructType ASSESSMENT =
      new StructType()
          .add("fitted", DataTypes.DoubleType)
          .add("residual", DataTypes.DoubleType)
          .add("weight", DataTypes.DoubleType)
          .add("outlier", DataTypes.BooleanType);

  private static final double FAR_FROM_ORIGIN = 30;

  public FitPlan {
    Require.between("the number of parameters", start.length, 1, 200);
    Require.between("the outlier threshold", threshold, 0, 1e6);
    for (int j = 0; j < start.length; j++) {
      Require.between(
          "the start of " + formula.parameters().get(j),
          start[j],
          bounds.lower()[j],
          bounds.upper()[j]);
    }
  }

  /** Takes the parameters by name, in their order. One without a bound has none. */
  public static FitPlan of(
      String model,
      Map<String, Double> start,
      Map<String, Double> lower,
      Map<String, Double> upper,
      NrIrls solver,
      double threshold) {
    List<String> names = List.copyOf(start.keySet());
    return new FitPlan(
        Formula.parse(model, names),
        start.values().stream().mapToDouble(value -> value).toArray(),
        new Bounds(
            bounds("lower", lower, names, Double.NEGATIVE_INFINITY),
            bounds("upper", upper, names, Double.POSITIVE_INFINITY)),
        solver,
        threshold);
  }

  private static double[] bounds(
      String kind, Map<String, Double> given, List<String> parameters, double otherwise) {
    given
        .keySet()
        .forEach(
            name ->
                Names.find("parameter in the " + kind + " bounds", name, parameters, each -> each));
    return parameters.stream().mapToDouble(name -> given.getOrDefault(name, otherwise)).toArray();
  }

  /** A group's Jacobian is held a few times over on one executor. */
  long maxRows() {
    return Math.min(5_000_000, 25_000_000 / start.length);
  }

  /**
   * Fits data that have an array for each of the formula's columns and then, perhaps, the standard
   * deviations.
   */
  GroupFit fit(double[][] given) {
    double[][] data = Arrays.copyOf(given, formula.columns().size());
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
    Optional<double[]> weights =
        given.length > data.length
            ? Optional.of(Vectors.map(given[data.length], sd -> sd > 0 ? 1 / sd : Double.NaN))
            : Optional.empty();
    undefined = weights.map(FitPlan::firstNotFinite).orElse(OptionalInt.empty());
    if (undefined.isPresent()) {
      return failedAt(data, undefined.getAsInt(), "the standard deviation is not positive");
    }
    Residuals plain = formula.residuals(data);
    try {
      return solve(
          weights
              .map(
                  w ->
                      Residuals.of(
                          x -> Vectors.times(w, plain.at(x)), x -> plain.jacobian(x).scaleRows(w)))
              .orElse(plain),
          data);
    } catch (BadInputException | ArithmeticException e) {
      return GroupFit.failed(rows, e.getMessage(), null);
    }
  }

  /** Returns the {@link #ASSESSMENT} of a row. It is all null without numbers, or without a fit. */
  Object[] assess(Optional<double[]> numbers, GroupFit fit) {
    if (numbers.isEmpty() || fit.hasFailed()) {
      return new Object[ASSESSMENT.size()];
    }
    double[] row = numbers.get();
    double fitted = formula.fittedAt(row, fit.estimates());
    double residual = formula.responseAt(row) - fitted;
    double scale = fit.scale() * (row.length > formula.columns().size() ? row[row.length - 1] : 1);
    return new Object[] {
      fitted, residual, FitQuality.weight(residual, scale, solver.p()), isOutlier(residual, scale)
    };
  }

  boolean isOutlier(double residual, double scale) {
    return Math.abs(residual) > threshold * scale;
  }

  private GroupFit solve(Residuals residuals, double[][] data) {
    Attempt best = Attempt.best(this, residuals);
    double[] estimate = best.result().estimate();
    int[] free = bounds.inside(estimate);
    FitQuality quality =
        free.length == 0
            ? FitQuality.of(residuals, estimate, solver.p())
            : FitQuality.of(
                bounds.restricted(residuals, estimate, free),
                Vectors.select(estimate, free),
                solver.p());
    long outliers =
        Arrays.stream(residuals.at(estimate)).filter(r -> isOutlier(r, quality.scale())).count();
    double[] errors =
        quality
            .standardErrors()
            .filter(found -> best.fault().isEmpty())
            .map(
                found ->
                    IntStream.range(0, estimate.length)
                        .mapToDouble(
                            j ->
                                bounds.isAtBound(estimate, j)
                                    ? Double.NaN
                                    : found[Arrays.binarySearch(free, j)])
                        .toArray())
            .orElse(null);
    return new GroupFit(
        data[0].length,
        best.fault().map(Diagnosis.Fault::stopReason).orElse(best.result().stopReason().label()),
        best.result().iterations(),
        quality.loss(),
        quality.scale(),
        outliers,
        estimate,
        errors,
        best.fault().map(fault -> fault.message() + originAdvice(data)).orElse(null),
        null,
        estimate.length - free.length);
  }

  /**
   * Far from its origin, a predictor's powers differ only in digits that a double does not have.
   */
  private String originAdvice(double[][] data) {
    for (String predictor : formula.predictors()) {
      Moments values = Moments.of(data[formula.columns().indexOf(predictor)]);
      if (values.deviation() > 0
          && Math.abs(values.mean()) > FAR_FROM_ORIGIN * values.deviation()) {
        return ". %1$s lies far from 0: subtract an origin, writing (%1$s - %2$s) for %1$s"
            .formatted(predictor, BigDecimal.valueOf(Math.floor(values.min())).toBigInteger());
      }
    }
    return "";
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
