package irls.core.nonlinear;

import irls.core.solve.Require;

/** Residuals, and the parameters from which to start. */
public record NonlinearProblem(Residuals residuals, double[] start) {
  public NonlinearProblem {
    Require.atLeast("the number of parameters", start.length, 1);
    start = Require.finite("start", start).clone();
  }

  public static NonlinearProblem of(Residuals residuals, double... start) {
    return new NonlinearProblem(residuals, start);
  }
}
