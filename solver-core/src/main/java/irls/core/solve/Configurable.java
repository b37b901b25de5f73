package irls.core.solve;

import java.io.Serializable;

/** An immutable solver {@code S} with the common options. */
public abstract class Configurable<S> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Controls controls;

  protected Configurable(Controls controls) {
    this.controls = controls;
  }

  /** Returns a solver that differs from this one in the common options alone. */
  protected abstract S with(Controls controls);

  public final Controls controls() {
    return controls;
  }

  public final S withMaxIterations(int maxIterations) {
    return with(new Controls(maxIterations, controls.tolerance(), controls.seed()));
  }

  public final S withTolerance(double tolerance) {
    return with(new Controls(controls.maxIterations(), tolerance, controls.seed()));
  }

  /** Sets the seed of the random start, where the solver has one. */
  public final S withSeed(long seed) {
    return with(new Controls(controls.maxIterations(), controls.tolerance(), seed));
  }
}
