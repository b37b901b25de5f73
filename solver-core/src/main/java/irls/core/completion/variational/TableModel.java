package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fills the gaps in the rows of a table, each row by an {@link ExactStep} on its given values. The
 * columns are in standard units.
 *
 * @param scales of each column's given values
 * @param marks as in {@link WhoRatedWhat}
 * @param rows the prior of a row
 */
public record TableModel(
    List<Moments> scales,
    Predictor predictor,
    List<Belief> columns,
    Matrix marks,
    FeaturePrior rows)
    implements Serializable {
  /**
   * A row's values, and the standard deviation of each that was filled. What is not known is NaN.
   */
  public record Filled(double[] values, double[] deviations) {}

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

    private final TableModel model;
    private final Matrix packed;
    private final Matrix precision;
    private final Matrix priorTerms;

    private Filler(TableModel model) {
      this.model = model;
      this.packed = PackedBeliefs.pack(model.columns, model.rank());
      this.precision = Cholesky.ofSemidefinite(model.rows.covariance()).inverse();
      this.priorTerms = model.rows.effects().times(precision);
    }

    /**
     * Takes a row in which a gap is NaN. A filled value is kept within its column's range, and what
     * that cuts off adds to its doubt.
     */
    public Filled fill(double[] row) {
      int[] given =
          IntStream.range(0, row.length)
              .filter(j -> informs(row[j], model.scales.get(j)))
              .toArray();
      Filled filled = new Filled(row.clone(), Vectors.map(row, value -> Double.NaN));
      ExactStep step = null;
      for (int j = 0; j < row.length; j++) {
        Moments scale = model.scales.get(j);
        if (!Double.isNaN(row[j]) || scale.count() == 0) {
          continue;
        }
        if (given.length == 0 || scale.deviation() == 0 || model.predictor.noiseVariance() == 0) {
          filled.values[j] = scale.mean();
          filled.deviations[j] = scale.deviation();
        } else {
          step = step == null ? solved(row, given) : step;
          Belief column = model.columns.get(j);
          double expected = scale.mean() + scale.deviation() * expected(step, column);
          filled.values[j] = Math.max(scale.min(), Math.min(scale.max(), expected));
          filled.deviations[j] =
              Math.hypot(
                  scale.deviation() * Math.sqrt(variance(step, column)),
                  expected - filled.values[j]);
        }
      }
      return filled;
    }

    private ExactStep solved(double[] row, int[] given) {
      double[] values =
          IntStream.of(given)
              .mapToDouble(j -> standardised(row[j], model.scales.get(j)) - model.predictor.mean())
              .toArray();
      ExactStep step = new ExactStep(precision);
      step.solve(
          new ExpectedProducts(packed).of(SparseRows.ofOne(given, values, new double[0]), 0),
          model.predictor.noiseVariance(),
          priorTerms.transposeTimes(
              WhoRatedWhat.ofRow(IntStream.of(given).mapToObj(model.marks::row).toList())));
      return step;
    }

    private double expected(ExactStep row, Belief column) {
      double sum = model.predictor.mean() + row.mean[model.rank()] + column.bias();
      for (int a = 0; a < model.rank(); a++) {
        sum += row.mean[a] * column.factors()[a];
      }
      return sum;
    }

    /** The noise, the doubt about the row along the column's factors, and the doubt about those. */
    private double variance(ExactStep row, Belief column) {
      double[] x = Vectors.join(column.factors(), new double[] {1});
      double sum =
          model.predictor.noiseVariance() / column.noiseWeight()
              + Vectors.dot(x, row.covariance.times(x))
              + column.biasVariance();
      for (int a = 0; a < model.rank(); a++) {
        sum += column.factorVariances()[a] * (row.mean[a] * row.mean[a] + row.variances[a]);
      }
      return sum;
    }
  }
}
