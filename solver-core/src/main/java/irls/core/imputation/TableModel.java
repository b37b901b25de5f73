package irls.core.imputation;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.blocks.Moments;
import irls.core.completion.variational.FeaturePrior;
import irls.core.completion.variational.TablePosterior;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fills the gaps in the rows of a table, each row by a Bayesian regression on its given values. The
 * columns are in standard units.
 *
 * @param scales of each column's given values
 * @param loadings the columns' {@linkplain TablePosterior#loadings loadings}
 * @param rows the prior of a row
 */
public record TableModel(
    List<Moments> scales,
    Predictor predictor,
    List<Belief> columns,
    Matrix loadings,
    FeaturePrior rows)
    implements Serializable {
  /**
   * A row's values, and the standard deviation of each that was filled. What is not known is NaN.
   */
  public record Filled(double[] values, double[] deviations) {}

  static TableModel of(List<Moments> scales, TablePosterior posterior) {
    return new TableModel(
        scales,
        posterior.predictor(),
        posterior.columns(),
        posterior.loadings(),
        posterior.rowPrior());
  }

  /** Returns whether a value tells anything of the other columns. */
  public static boolean informs(double value, Moments scale) {
    return !Double.isNaN(value) && scale.deviation() > 0;
  }

  public static double standardised(double value, Moments scale) {
    return (value - scale.mean()) / scale.deviation();
  }

  public int rank() {
    return rows.covariance().rows() - 1;
  }

  public Filler filler() {
    return new Filler(this);
  }

  /** The model, arranged for many rows. Several threads may share it. */
  public static final class Filler implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Moments> scales;
    private final TablePosterior posterior;

    private Filler(TableModel model) {
      this.scales = model.scales;
      this.posterior =
          new TablePosterior(model.predictor, model.columns, model.loadings, model.rows);
    }

    /**
     * Takes a row in which a gap is NaN. A filled value is kept within its column's range, and what
     * that cuts off adds to its standard deviation.
     */
    public Filled fill(double[] row) {
      int[] given =
          IntStream.range(0, row.length).filter(j -> informs(row[j], scales.get(j))).toArray();
      Filled filled = new Filled(row.clone(), Vectors.map(row, value -> Double.NaN));
      TablePosterior.Row rest = null;
      for (int j = 0; j < row.length; j++) {
        Moments scale = scales.get(j);
        if (!Double.isNaN(row[j]) || scale.count() == 0) {
          continue;
        }
        if (given.length == 0
            || scale.deviation() == 0
            || posterior.predictor().noiseVariance() == 0) {
          filled.values[j] = scale.mean();
          filled.deviations[j] = scale.deviation();
        } else {
          rest = rest == null ? solved(row, given) : rest;
          double expected = scale.mean() + scale.deviation() * rest.mean(j);
          filled.values[j] = Math.max(scale.min(), Math.min(scale.max(), expected));
          filled.deviations[j] =
              Math.hypot(
                  scale.deviation() * Math.sqrt(rest.variance(j)), expected - filled.values[j]);
        }
      }
      return filled;
    }

    private TablePosterior.Row solved(double[] row, int[] given) {
      return posterior.given(
          given,
          IntStream.of(given).mapToDouble(j -> standardised(row[j], scales.get(j))).toArray());
    }
  }
}
