package irls.core.completion;

import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import java.util.Arrays;
import java.util.List;

/**
 * The estimate of {@link VariationalIrls}. A row or column without entries has its side's prior.
 */
public final class RatingModel {
  private final Predictor predictor;
  private final List<Belief> rows;
  private final List<Belief> columns;

  RatingModel(Predictor predictor, List<Belief> rows, List<Belief> columns) {
    this.predictor = predictor;
    this.rows = rows;
    this.columns = columns;
  }

  public int rows() {
    return rows.size();
  }

  public int columns() {
    return columns.size();
  }

  /** Returns the expected value, kept within the range of the seen values. */
  public double get(int row, int column) {
    return predictor.predict(rows.get(row), columns.get(column));
  }

  /** Returns the standard deviation of a new value at this position, noise included. */
  public double standardDeviation(int row, int column) {
    return predictor.standardDeviation(rows.get(row), columns.get(column));
  }

  /** Returns the same model with predictions that may leave the range of the seen values. */
  public RatingModel unclipped() {
    return new RatingModel(predictor.unclipped(), rows, columns);
  }

  /** Returns all expected values, unclipped; the mean and the biases take two more factors. */
  public LowRankMatrix toMatrix() {
    int rank = rows.get(0).factors().length;
    return new LowRankMatrix(
        Matrix.of(
            rows(),
            rank + 2,
            (i, a) ->
                a < rank ? row(i).factors()[a] : a == rank ? predictor.mean() + row(i).bias() : 1),
        Matrix.of(
            columns(),
            rank + 2,
            (j, a) -> a < rank ? column(j).factors()[a] : a == rank ? 1 : column(j).bias()));
  }

  /**
   * Returns the number of factors that were not dropped. They come first, the strongest at the
   * front.
   */
  public int effectiveRank() {
    return (int)
        Arrays.stream(rows.get(0).factorVariances()).filter(variance -> variance > 0).count();
  }

  public Predictor predictor() {
    return predictor;
  }

  public Belief row(int row) {
    return rows.get(row);
  }

  public Belief column(int column) {
    return columns.get(column);
  }
}
