package irls.spark.study;

import irls.core.solve.Require;
import java.util.List;

/** A grid of problems and solvers, and the number of trials in each of its cells. */
public record Study(String name, Rules rules, List<Cell> cells) {
  static final int MAX_CELLS = 100_000;
  static final long MAX_TRIALS = 100_000_000;

  /** A larger count tells the user nothing more, and may be infinite. */
  private static final double MOST_CELLS_SHOWN = 1e12;

  public long totalTrials() {
    return cells.stream().mapToLong(Cell::trials).sum();
  }

  static int requireFewCells(double cells) {
    Require.that(
        cells <= MAX_CELLS,
        "the grid would have %,.0f cells or more; the limit is %,d, so take fewer values or larger steps",
        Math.min(cells, MOST_CELLS_SHOWN),
        MAX_CELLS);
    return (int) cells;
  }
}
