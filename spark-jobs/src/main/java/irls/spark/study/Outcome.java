package irls.spark.study;

import irls.core.solve.Iteration;
import irls.spark.catalog.Support;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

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

  /** The first release wrote no revision. */
  public Outcome {
    revision = Math.max(1, revision);
  }

  /** What tells one trial from another, which can be read without its trace. */
  public record Key(String cell, int revision, int trial) {
    public Key {
      revision = Math.max(1, revision);
    }
  }

  boolean succeeded(double below) {
    return error == null && relativeError != null && relativeError < below;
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
