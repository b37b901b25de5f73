package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Duplicates;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.ThreadBlocks;
import irls.core.completion.blocks.Triples;
import irls.core.linalg.Vectors;
import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The seen entries of a matrix. Solvers average the values of a position that is repeated. */
public final class Entries implements Serializable {
  private static final long serialVersionUID = 1L;

  /** With fewer entries a thread's share of a pass takes less time than waking the thread. */
  private static final int ENTRIES_PER_THREAD = 10_000;

  private final int rows;
  private final int columns;
  private final Triples triples;

  private Entries(int rows, int columns, Triples triples) {
    this.rows = rows;
    this.columns = columns;
    this.triples = triples;
  }

  /** Copies the entries (row[e], column[e], value[e]) of a matrix, whose indices start at 0. */
  public static Entries of(int rows, int columns, int[] row, int[] column, double[] value) {
    Require.that(
        row.length == value.length && column.length == value.length,
        "there are %d row indices, %d column indices and %d values",
        row.length,
        column.length,
        value.length);
    Require.atLeast("the number of entries", value.length, 1);
    for (int e = 0; e < value.length; e++) {
      if (row[e] < 0 || row[e] >= rows || column[e] < 0 || column[e] >= columns) {
        throw new BadInputException(
            "entry %s at (%s, %s) is outside %s x %s"
                .formatted(e, row[e], column[e], rows, columns));
      }
    }
    Require.finite("value", value);
    return new Entries(
        rows, columns, new Triples(row.clone(), column.clone(), value.clone(), new double[0]));
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public int size() {
    return triples.size();
  }

  public int row(int entry) {
    return triples.rows()[entry];
  }

  public int column(int entry) {
    return triples.columns()[entry];
  }

  public double value(int entry) {
    return triples.values()[entry];
  }

  /** Returns a copy of all values. */
  public double[] values() {
    return triples.values().clone();
  }

  /** Returns the same positions with other values. */
  public Entries withValues(double[] values) {
    return of(rows, columns, triples.rows(), triples.columns(), values).weighted(triples.weights());
  }

  /** Returns the same entries with positive weights, which multiply their squared errors. */
  public Entries withWeights(double[] weights) {
    Require.that(
        weights.length == size(), "there are %d weights for %d entries", weights.length, size());
    Require.that(
        Arrays.stream(Require.finite("weights", weights)).allMatch(w -> w > 0),
        "every weight must be positive");
    return weighted(weights.clone());
  }

  private Entries weighted(double[] weights) {
    return new Entries(
        rows, columns, new Triples(triples.rows(), triples.columns(), triples.values(), weights));
  }

  public Entries transpose() {
    return new Entries(columns, rows, triples.transpose());
  }

  /** Cuts the entries into blocks for at most the given number of threads. */
  BlockMatrix onThreads(int threads) {
    return inBlocks(Math.max(1, Math.min(threads, size() / ENTRIES_PER_THREAD)));
  }

  /** Cuts the entries into blocks in this process. Internal. */
  public BlockMatrix inBlocks(int blocks) {
    return BlockMatrix.of(
        ThreadBlocks.of(List.of(triples)),
        balanced(triples.rows(), rows, blocks),
        balanced(triples.columns(), columns, blocks),
        Duplicates.MEAN);
  }

  private static Layout balanced(int[] indices, int size, int blocks) {
    return Layout.balancing(Vectors.counts(Arrays.stream(indices), size), blocks);
  }

  /** Returns some of the entries, without their weights. */
  public Entries select(int[] chosen) {
    return of(
        rows(),
        columns(),
        Arrays.stream(chosen).map(this::row).toArray(),
        Arrays.stream(chosen).map(this::column).toArray(),
        Arrays.stream(chosen).mapToDouble(this::value).toArray());
  }
}
