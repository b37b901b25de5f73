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
  RIDGE,
  /** An absent entry weighs like its column's entries to this power. */
  POPULARITY,
  /** An entry weighs like 1 + log(1 + value / typical value) to this power. */
  COUNTS,
  /** The neighbours' part in the best scores, over that of the factors. */
  NEIGHBOUR_SHARE,
  /** From 0, at which a popular neighbour is fully discounted, to 1, at which it is not. */
  NEIGHBOUR_SHAPE,
  /** A row links its columns with the weight of its entries to minus this power. */
  ROW_DAMPING;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Checks a value that a user gives, which need not be on the grid. */
  public double checked(double value) {
    return Require.between(label(), value, least(), most());
  }

  /** Without a ridge, a member with fewer entries than the rank may have no unique solution. */
  private double least() {
    return this == RIDGE ? 1e-6 : 0;
  }

  private double most() {
    return switch (this) {
      case POPULARITY, NEIGHBOUR_SHAPE -> 1;
      case ROW_DAMPING -> 2;
      case COUNTS -> 4;
      case RIDGE -> 10;
      case NEIGHBOUR_SHARE -> 100;
    };
  }

  /** Returns the value without a search, which is inside the grid so that one can go either way. */
  double start() {
    return switch (this) {
      case RIDGE -> 0.012;
      case POPULARITY -> 0.25;
      case NEIGHBOUR_SHAPE -> 0.75;
      case COUNTS, NEIGHBOUR_SHARE, ROW_DAMPING -> 1;
    };
  }

  /** Exponents take equal steps, the ridge the factor 1.6, and the share the factor 2. */
  private double[] grid() {
    return switch (this) {
      case RIDGE ->
          new double[] {0.0018, 0.003, 0.0047, 0.0075, 0.012, 0.019, 0.03, 0.05, 0.08, 0.13, 0.2};
      case POPULARITY -> new double[] {0, 0.25, 0.5, 0.75};
      case COUNTS -> new double[] {0, 1, 2};
      case NEIGHBOUR_SHARE -> new double[] {0, 0.25, 0.5, 1, 2, 4, 8};
      case NEIGHBOUR_SHAPE -> new double[] {0.25, 0.5, 0.75, 1};
      case ROW_DAMPING -> new double[] {0, 0.5, 1};
    };
  }

  /** Returns the neighbour of a value of the grid, in the direction 1 or -1. */
  OptionalDouble next(double value, int direction) {
    double[] grid = grid();
    int at = Arrays.binarySearch(grid, value) + direction;
    return at >= 0 && at < grid.length ? OptionalDouble.of(grid[at]) : OptionalDouble.empty();
  }
}
