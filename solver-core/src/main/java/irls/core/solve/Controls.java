package irls.core.solve;

import java.io.Serializable;

/** The options that every iterative solver has. Each solver says what its tolerance measures. */
public record Controls(int maxIterations, double tolerance, long seed) implements Serializable {

  public Controls {
    Require.atLeast("the iteration limit", maxIterations, 1);
    Require.between("the tolerance", tolerance, 0, 1);
  }
}
