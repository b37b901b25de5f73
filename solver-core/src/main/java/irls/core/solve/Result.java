package irls.core.solve;

import java.util.List;
import java.util.function.Function;

/** A solver's answer, why it stopped, and how it got there. */
public record Result<T>(T estimate, StopReason stopReason, List<Iteration> trace) {

  public Result {
    trace = List.copyOf(trace);
  }

  public int iterations() {
    return trace.size();
  }

  /** Returns the same run with its estimate converted. */
  public <U> Result<U> map(Function<T, U> convert) {
    return new Result<>(convert.apply(estimate), stopReason, trace);
  }
}
