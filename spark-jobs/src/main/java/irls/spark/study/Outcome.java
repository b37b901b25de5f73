package irls.spark.study;

import irls.core.solve.Iteration;
import irls.spark.catalog.Support;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructType;

/** How a {@link Trial} went; in snake case, a line of the journal. What is unknown is null. */
public record Outcome(
    String cell,
    int revision,
    int trial,
    long seed,
    Double relativeError,
    int iterations,
    double seconds,
    String stopReason,
    String error,
    Double convergenceOrder,
    Support support,
    Integer foundRank,
    List<TraceStep> trace)
    implements Serializable {

  static final String SCHEMA =
      "cell string, revision int, trial int, seed long, relative_error double, iterations int, seconds double,"
          + " stop_reason string, error string, convergence_order double, support struct<"
          + "nonzero_share double, positive_share double, support_precision double, support_recall double,"
          + " support_recovered boolean>, found_rank int, trace array<struct<"
          + "iteration int, seconds double, relative_error double, residual double, smoothing double>>";

  /** Returns the names that the tables take from an outcome and its trace. */
  static Set<String> columnNames() {
    StructType outcome = StructType.fromDDL(SCHEMA);
    StructType step = (StructType) ((ArrayType) outcome.apply("trace").dataType()).elementType();
    StructType support = (StructType) outcome.apply("support").dataType();
    return Stream.of(outcome, step, support)
        .flatMap(each -> Stream.of(each.fieldNames()))
        .collect(Collectors.toSet());
  }

  /** One iteration. */
  public record TraceStep(
      int iteration, double seconds, double relativeError, double residual, Double smoothing)
      implements Serializable {

    /** Keeps the first 200 iterations, the last, and between them one in every 1%. */
    static List<TraceStep> thinned(List<Iteration> steps, List<Double> errors) {
      List<TraceStep> points = new ArrayList<>();
      for (int n = 0, due = 0; n < errors.size(); n++) {
        if (n >= due || n == errors.size() - 1) {
          Iteration step = steps.get(n);
          Double smoothing = step.smoothing().isPresent() ? step.smoothing().getAsDouble() : null;
          points.add(
              new TraceStep(
                  step.number(), step.seconds(), errors.get(n), step.residual(), smoothing));
          due = n + Math.max(1, n / 100);
        }
      }
      return points;
    }
  }
}
