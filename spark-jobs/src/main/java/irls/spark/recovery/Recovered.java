package irls.spark.recovery;

import irls.core.linalg.Matrix;
import irls.core.solve.Result;
import irls.core.solve.StopReason;
import irls.spark.catalog.Estimate;
import java.util.Optional;

/** The answer to a {@link UserProblem}, in the shape of X. */
public record Recovered(
    Result<Estimate> result, Matrix real, Optional<Matrix> imaginary, Judgement judgement) {
  double heldOutError() {
    return judgement.validity().heldOutError();
  }

  /**
   * Returns why the solver stopped. One that met its tolerance with a wrong answer did not
   * converge.
   */
  public StopReason stopReason() {
    return !judgement.isRecovered() && result.stopReason() != StopReason.ITERATION_LIMIT
        ? StopReason.NOT_RECOVERED
        : result.stopReason();
  }

  /** Returns the size of each entry if X is complex, and otherwise X. */
  Matrix sizes() {
    return imaginary
        .map(
            part ->
                Matrix.of(
                    real.rows(),
                    real.columns(),
                    (i, j) -> Math.hypot(real.get(i, j), part.get(i, j))))
        .orElse(real);
  }
}
