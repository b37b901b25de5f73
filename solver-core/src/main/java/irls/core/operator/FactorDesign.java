package irls.core.operator;

import irls.core.linalg.Matrix;

/**
 * The measurements of left right' as a linear function of one factor, read row by row, while the
 * other is fixed.
 */
public final class FactorDesign {
  private final int rows;
  private final int columns;
  private final Matrix operator;

  public FactorDesign(MeasurementOperator operator) {
    this.rows = operator.rows();
    this.columns = operator.columns();
    this.operator = operator.toMatrix();
  }

  /** Returns the matrix that maps the left factor to the measurements: its row l is A_l right. */
  public Matrix forLeft(Matrix right) {
    Matrix stacked = Matrix.wrap(operator.rows() * rows, columns, operator.data());
    return Matrix.wrap(operator.rows(), rows * right.columns(), stacked.times(right).data());
  }

  /** Returns the matrix that maps the right factor to the measurements: its row l is A_l' left. */
  public Matrix forRight(Matrix left) {
    Matrix design = Matrix.zeros(operator.rows(), columns * left.columns());
    for (int l = 0; l < operator.rows(); l++) {
      Matrix product = Matrix.wrap(rows, columns, operator.row(l)).transposeTimes(left);
      System.arraycopy(product.data(), 0, design.data(), l * design.columns(), design.columns());
    }
    return design;
  }
}
