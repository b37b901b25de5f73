package irls.core.imputation;

import irls.core.completion.Predictor;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Moments;
import irls.core.completion.variational.Sweeps;
import irls.core.completion.variational.TablePosterior;
import irls.core.linalg.Pattern;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits a {@link TableModel} by the {@link Sweeps} of variational IRLS, and tries it on cells that
 * it hides.
 */
public record TableFit(Controls controls, int rank) {
  private static final double HIDDEN_SHARE = 0.1;

  /** About so many hidden values measure the error well enough. */
  private static final double MOST_HIDDEN = 30_000;

  /**
   * Sums over hidden cells, whose errors are in their columns' standard deviations.
   *
   * @param inside how many lie inside the 90% interval
   */
  public record Errors(long cells, double squares, double squaresOfMeans, long inside)
      implements Serializable {
    public static final Errors NONE = new Errors(0, 0, 0, 0);

    public Errors plus(Errors more) {
      return new Errors(
          cells + more.cells,
          squares + more.squares,
          squaresOfMeans + more.squaresOfMeans,
          inside + more.inside);
    }

    public double rmse() {
      return Math.sqrt(squares / cells);
    }

    public double rmseOfMeans() {
      return Math.sqrt(squaresOfMeans / cells);
    }

    public double coverage() {
      return (double) inside / cells;
    }
  }

  /** Takes the standardised values of the columns that vary. */
  public Result<TableModel> solve(
      BlockMatrix matrix, List<Moments> scales, Listener<TableModel> listener) {
    Function<TablePosterior, TableModel> model = posterior -> TableModel.of(scales, posterior);
    return new Sweeps(controls, rank).solveTable(matrix, listener.after(model)).map(model);
  }

  /** Returns the model of a table in which no column varies. */
  public static TableModel ofConstants(List<Moments> scales) {
    return TableModel.of(scales, TablePosterior.empty(scales.size()));
  }

  /** Fits without some cells, and returns each column's errors on them. */
  public List<Errors> trial(BlockMatrix matrix, List<Moments> scales) {
    double share = Math.min(HIDDEN_SHARE, MOST_HIDDEN / matrix.values().count());
    BlockMatrix.EntryTest isKept = BlockMatrix.EntryTest.drawing(share, controls.seed()).negate();
    TableModel.Filler filler;
    try (BlockMatrix rest = matrix.where(isKept)) {
      if (rest.values().count() == 0) {
        return Collections.nCopies(scales.size(), Errors.NONE);
      }
      filler = solve(rest, scales, Listener.none()).estimate().filler();
    }
    return matrix
        .blocks()
        .sum(
            block -> errors(block, isKept, filler, scales),
            (some, more) ->
                IntStream.range(0, some.size())
                    .mapToObj(j -> some.get(j).plus(more.get(j)))
                    .toList());
  }

  private static List<Errors> errors(
      EntryBlock block,
      BlockMatrix.EntryTest isKept,
      TableModel.Filler filler,
      List<Moments> scales) {
    List<Errors> errors = new ArrayList<>(Collections.nCopies(scales.size(), Errors.NONE));
    Pattern pattern = block.pattern();
    double[] row = new double[scales.size()];
    for (int i = 0; i < pattern.rows(); i++) {
      Arrays.fill(row, Double.NaN);
      List<Integer> hidden = new ArrayList<>();
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        Moments scale = scales.get(pattern.column(e));
        if (isKept.keeps(block, i, e)) {
          row[pattern.column(e)] = scale.mean() + scale.deviation() * block.values()[e];
        } else {
          hidden.add(e);
        }
      }
      TableModel.Filled filled = hidden.isEmpty() ? null : filler.fill(row);
      for (int e : hidden) {
        int j = pattern.column(e);
        double truth = block.values()[e];
        double error = TableModel.standardised(filled.values()[j], scales.get(j)) - truth;
        boolean inside =
            Math.abs(error) * scales.get(j).deviation()
                <= Predictor.HALF_INTERVAL_90 * filled.deviations()[j];
        errors.set(
            j, errors.get(j).plus(new Errors(1, error * error, truth * truth, inside ? 1 : 0)));
      }
    }
    return errors;
  }
}
