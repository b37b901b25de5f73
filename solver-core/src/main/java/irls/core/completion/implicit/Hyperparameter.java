package irls.core.completion.implicit;

import irls.core.solve.Require;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * A setting that held-out rows can choose: where its search starts, and the values that it walks
 * along. The steps are wide, so that a few thousand rows can tell them apart.
 */
public enum Hyperparameter {
  /** The ridge of a member's factors, as a share of its total weight. */
  RIDGE(1e-6, 10, 0.012, 0.0018, 0.003, 0.0047, 0.0075, 0.012, 0.019, 0.03, 0.05, 0.08, 0.13, 0.2),
  /** An absent entry weighs like its column's entries to this power. */
  POPULARITY(0, 1, 0.25, 0, 0.25, 0.5, 0.75),
  /** An entry weighs like 1 + log(1 + value / typical value) to this power. */
  COUNTS(0, 4, 1, 0, 1, 2),
  /** The neighbours' part in the best scores, over that of the factors. */
  NEIGHBOUR_SHARE(0, 100, 1, 0, 0.25, 0.5, 1, 2, 4, 8),
  /** From 0, at which a popular neighbour is fully discounted, to 1, at which it is not. */
  NEIGHBOUR_SHAPE(0, 1, 0.75, 0.25, 0.5, 0.75, 1),
  /** A row links its columns with the weight of its entries to minus this power. */
  ROW_DAMPING(0, 2, 1, 0, 0.5, 1);

  private final double least;
  private final double most;
  private final double start;

  @SuppressWarnings("ImmutableEnumChecker") // never handed out
  private final double[] grid;

  Hyperparameter(double least, double most, double start, double... grid) {
    this.least = least;
    this.most = most;
    this.start = start;
    this.grid = grid;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public double checked(double value) {
    return Require.between(label(), value, least, most);
  }

  double start() {
    return start;
  }

  /** Returns the neighbour of a value of the grid, in the direction 1 or -1. */
  OptionalDouble next(double value, int direction) {
    int at = Arrays.binarySearch(grid, value) + direction;
    return at >= 0 && at < grid.length ? OptionalDouble.of(grid[at]) : OptionalDouble.empty();
  }
}
