package irls.spark.study;

import irls.core.solve.Require;
import java.util.List;

/** A grid of problems and solvers, and the number of trials in each of its cells. */
public record Study(String name, Rules rules, List<Cell> cells) {
  static final int MAX_CELLS = 100_000;
  static final long MAX_TRIALS = 100_000_000;

  public long totalTrials() {
    return cells.stream().mapToLong(Cell::trials).sum();
  }

  static int requireFewCells(double cells) {
    Require.that(
        cells <= MAX_CELLS,
        "the grid would have %,.0f cells or more; the limit is %,d",
        cells,
        MAX_CELLS);
    return (int) cells;
  }
}
