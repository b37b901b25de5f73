package irls.spark.fitting;

import irls.core.linalg.Vectors;
import irls.core.nonlinear.NonlinearProblem;
import irls.core.nonlinear.NrIrls;
import irls.core.nonlinear.Residuals;
import irls.core.solve.Result;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The range of each parameter, and a fit within them by active sets. A parameter that leaves its
 * range is held at the bound while the others converge. Each held one is then let go in turn, until
 * that gains nothing.
 */
public record Bounds(double[] lower, double[] upper) implements Serializable {
  private static final double LEAST_GAIN = 1e-10;

  public static Bounds none(int parameters) {
    return new Bounds(
        Vectors.map(new double[parameters], any -> Double.NEGATIVE_INFINITY),
        Vectors.map(new double[parameters], any -> Double.POSITIVE_INFINITY));
  }

  boolean isAtBound(double[] x, int j) {
    return x[j] == lower[j] || x[j] == upper[j];
  }

  int[] inside(double[] x) {
    return IntStream.range(0, x.length).filter(j -> !isAtBound(x, j)).toArray();
  }

  double[] clamp(double[] x) {
    return IntStream.range(0, x.length)
        .mapToDouble(j -> Math.max(lower[j], Math.min(upper[j], x[j])))
        .toArray();
  }

  Result<double[]> solve(NrIrls solver, Residuals model, double[] start) {
    if (DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper))
        .allMatch(Double::isInfinite)) {
      return solver.solve(new NonlinearProblem(model, start));
    }
    Result<double[]> best =
        settle(solver, model, start, IntStream.range(0, start.length).toArray());
    for (int j = 0, unchanged = 0;
        unchanged < start.length;
        j = (j + 1) % start.length, unchanged++) {
      double[] x = best.estimate();
      if (isAtBound(x, j)) {
        Result<double[]> freed = settle(solver, model, x, ArrayUtils.add(inside(x), j));
        if (Diagnosis.loss(model, freed.estimate(), solver.p())
            < (1 - LEAST_GAIN) * Diagnosis.loss(model, x, solver.p())) {
          best = freed;
          unchanged = -1;
        }
      }
    }
    return best;
  }

  /** Fits some parameters, and again without those that have reached a bound. */
  Result<double[]> settle(NrIrls solver, Residuals model, double[] from, int[] free) {
    Result<double[]> result =
        solver
            .solve(new NonlinearProblem(restricted(model, from, free), Vectors.select(from, free)))
            .map(part -> clamp(placed(part, free, from)));
    int[] still = IntStream.of(free).filter(j -> !isAtBound(result.estimate(), j)).toArray();
    return still.length == free.length || still.length == 0
        ? result
        : settle(solver, model, result.estimate(), still);
  }

  /** Returns the model as a function of some parameters. Beyond a bound it is flat. */
  Residuals restricted(Residuals model, double[] others, int[] free) {
    return Residuals.of(
        part -> model.at(clamp(placed(part, free, others))),
        part -> {
          double[] x = clamp(placed(part, free, others));
          double[] moves =
              IntStream.range(0, free.length)
                  .mapToDouble(f -> x[free[f]] == part[f] ? 1 : 0)
                  .toArray();
          return model.jacobian(x).selectColumns(free).scaleColumns(moves);
        });
  }

  private static double[] placed(double[] part, int[] positions, double[] others) {
    double[] x = others.clone();
    for (int f = 0; f < positions.length; f++) {
      x[positions[f]] = part[f];
    }
    return x;
  }
}
