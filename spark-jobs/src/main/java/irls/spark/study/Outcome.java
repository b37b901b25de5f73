package irls.spark.study;

import irls.core.solve.Iteration;
import irls.spark.catalog.Support;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** How a {@link Trial} went; in snake case, a line of the journal. What is unknown is null. */
public record Outcome(
    String cell,
    int trial,
    long seed,
    Double relativeError,
    int iterations,
    double seconds,
    String stopReason,
    String error,
    Double convergenceOrder,
    Support support,
    List<Point> trace)
    implements Serializable {

  static final String SCHEMA =
      "cell string, trial int, seed long, relative_error double, iterations int, seconds double,"
          + " stop_reason string, error string, convergence_order double, support struct<"
          + "nonzero_share double, positive_share double, support_precision double, support_recall double,"
          + " support_recovered boolean>, trace array<struct<"
          + "iteration int, seconds double, relative_error double, residual double, smoothing double>>";

  /** One iteration. */
  public record Point(
      int iteration, double seconds, double relativeError, double residual, Double smoothing)
      implements Serializable {

    /** Keeps the first 200 iterations, the last, and between them one in every 1%. */
    static List<Point> thinned(List<Iteration> steps, List<Double> errors) {
      List<Point> points = new ArrayList<>();
      for (int n = 0, due = 0; n < errors.size(); n++) {
        if (n >= due || n == errors.size() - 1) {
          Iteration step = steps.get(n);
          Double smoothing = step.smoothing().isPresent() ? step.smoothing().getAsDouble() : null;
          points.add(
              new Point(step.number(), step.seconds(), errors.get(n), step.residual(), smoothing));
          due = n + Math.max(1, n / 100);
        }
      }
      return points;
    }
  }
}
