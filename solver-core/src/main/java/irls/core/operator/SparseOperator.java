package irls.core.operator;

import irls.core.completion.Entries;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Measures a matrix through a sparse one, at a cost that goes with its non-zeros. */
public final class SparseOperator implements MeasurementOperator {
  private final int rows;
  private final int columns;
  private final int size;

  /** For each non-zero: its measurement, its entry of X counted row by row, and its value. */
  private final int[] measurement;

  private final int[] entry;
  private final double[] value;

  private SparseOperator(Entries matrix, int rows, int columns, IntUnaryOperator rowMajor) {
    DenseOperator.requireShape(matrix.columns(), rows, columns);
    this.rows = rows;
    this.columns = columns;
    this.size = matrix.rows();
    this.measurement = IntStream.range(0, matrix.size()).map(matrix::row).toArray();
    this.entry = IntStream.range(0, matrix.size()).map(matrix::column).map(rowMajor).toArray();
    this.value = matrix.values();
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
    return product(measurement, entry, x.data(), size);
  }

  @Override
  public Matrix adjoint(double[] z) {
    return Matrix.wrap(rows, columns, product(entry, measurement, z, rows * columns));
  }

  private double[] product(int[] to, int[] from, double[] x, int length) {
    double[] product = new double[length];
    for (int e = 0; e < value.length; e++) {
      product[to[e]] += value[e] * x[from[e]];
    }
    return product;
  }

  /** The parts of a repeated entry count apart here, which is near enough for a column's unit. */
  @Override
  public double[] columnNorms() {
    double[] squares = new double[rows * columns];
    for (int e = 0; e < value.length; e++) {
      squares[entry[e]] += value[e] * value[e];
    }
    return Vectors.map(squares, Math::sqrt);
  }
}
