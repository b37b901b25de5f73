package irls.core.operator;

import irls.core.completion.Entries;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Measures a matrix through a sparse one, at a cost that goes with its non-zeros. */
public final class SparseOperator implements MeasurementOperator {
  private final int rows;
  private final int columns;
  private final int size;

  /**
   * The non-zeros, ordered by their entry of X counted row by row, so that only the shorter vector
   * of measurements is visited at random. Those of entry j are from starts[j] up to starts[j + 1].
   */
  private final int[] starts;

  private final int[] measurement;
  private final double[] value;

  private SparseOperator(Entries matrix, int rows, int columns, IntUnaryOperator rowMajor) {
    DenseOperator.requireShape(matrix.columns(), rows, columns);
    this.rows = rows;
    this.columns = columns;
    this.size = matrix.rows();
    this.starts = new int[matrix.columns() + 1];
    this.measurement = new int[matrix.size()];
    this.value = new double[matrix.size()];
    for (int e = 0; e < value.length; e++) {
      starts[rowMajor.applyAsInt(matrix.column(e))]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    for (int e = value.length - 1; e >= 0; e--) {
      int at = --starts[rowMajor.applyAsInt(matrix.column(e))];
      measurement[at] = matrix.row(e);
      value[at] = matrix.value(e);
    }
  }

  /**
   * Returns the operator that multiplies a sparse matrix by X read row by row. Its absent entries
   * are 0, and repeated ones add up.
   */
  public static SparseOperator ofRowMajor(Entries matrix, int rows, int columns) {
    return new SparseOperator(matrix, rows, columns, at -> at);
  }

  /** Returns the same for X read column by column, vec(X). */
  public static SparseOperator ofColumnMajor(Entries matrix, int rows, int columns) {
    return new SparseOperator(matrix, rows, columns, at -> at % rows * columns + at / rows);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double[] apply(Matrix x) {
    double[] entries = x.data();
    double[] product = new double[size];
    for (int j = 0, e = 0; j < entries.length; j++) {
      double entry = entries[j];
      for (int end = starts[j + 1]; e < end; e++) {
        product[measurement[e]] += value[e] * entry;
      }
    }
    return product;
  }

  @Override
  public Matrix adjoint(double[] z) {
    double[] product = new double[rows * columns];
    for (int j = 0, e = 0; j < product.length; j++) {
      double sum = 0;
      for (int end = starts[j + 1]; e < end; e++) {
        sum += value[e] * z[measurement[e]];
      }
      product[j] = sum;
    }
    return Matrix.wrap(rows, columns, product);
  }

  /** The parts of a repeated entry count apart here, which is near enough for a column's unit. */
  @Override
  public double[] columnNorms() {
    double[] norms = new double[rows * columns];
    Arrays.setAll(norms, j -> Vectors.norm(Arrays.copyOfRange(value, starts[j], starts[j + 1])));
    return norms;
  }
}
