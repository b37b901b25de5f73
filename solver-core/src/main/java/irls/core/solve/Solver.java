package irls.core.solve;

/** Estimates a {@code T} from a problem {@code P}, which it does not modify. */
@FunctionalInterface
public interface Solver<P, T> {

  Result<T> solve(P problem, Listener<T> listener);

  default Result<T> solve(P problem) {
    return solve(problem, Listener.none());
  }
}
