package irls.core.operator;

import irls.core.linalg.LinearMap;
import irls.core.linalg.Matrix;
import irls.core.linalg.RowPanels;
import irls.core.solve.Require;
import java.io.Serializable;

/** Measures a matrix by inner products with any given matrices. */
public final class DenseOperator implements MeasurementOperator, Serializable {
  private static final long serialVersionUID = 1L;

  private final Matrix matrix;
  private final int rows;
  private final int columns;

  private DenseOperator(Matrix matrix, int rows, int columns) {
    this.matrix = matrix;
    this.rows = rows;
    this.columns = columns;
  }

  /** Returns the operator that multiplies {@code matrix}, which it shares, by X read row by row. */
  public static DenseOperator ofRowMajor(Matrix matrix, int rows, int columns) {
    requireShape(matrix.columns(), rows, columns);
    Require.finite("operator", matrix.data());
    return new DenseOperator(matrix, rows, columns);
  }

  /** Returns the operator that multiplies {@code matrix} by X read column by column, vec(X). */
  public static DenseOperator ofColumnMajor(Matrix matrix, int rows, int columns) {
    requireShape(matrix.columns(), rows, columns);
    return ofRowMajor(
        Matrix.of(
            matrix.rows(),
            matrix.columns(),
            (l, at) -> matrix.get(l, at % columns * rows + at / columns)),
        rows,
        columns);
  }

  /** Returns the operator on vectors of a matrix whose entries are known to be finite. */
  public static DenseOperator ofChecked(Matrix matrix) {
    return new DenseOperator(matrix, matrix.columns(), 1);
  }

  static void requireShape(int length, int rows, int columns) {
    Require.that(
        rows > 0 && (long) rows * columns == length,
        "the operator has %d columns, but a %d x %d matrix has %d entries",
        length,
        rows,
        columns,
        (long) rows * columns);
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
    return matrix.rows();
  }

  @Override
  public double[] apply(Matrix x) {
    return new RowPanels(matrix).times(x.data());
  }

  @Override
  public Matrix adjoint(double[] z) {
    return Matrix.wrap(rows, columns, new RowPanels(matrix).transposeTimes(z));
  }

  @Override
  public LinearMap asMap() {
    return matrix;
  }

  @Override
  public MeasurementOperator select(int[] measurements) {
    return new DenseOperator(matrix.selectRows(measurements), rows, columns);
  }

  @Override
  public double[] columnNorms() {
    return matrix.columnNorms();
  }

  @Override
  public Matrix toMatrix() {
    return matrix;
  }
}
