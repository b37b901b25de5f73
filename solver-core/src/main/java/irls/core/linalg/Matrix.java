package irls.core.linalg;

import breeze.linalg.DenseMatrix;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * A dense real matrix, stored by rows. Operations return a new matrix and modify nothing unless
 * their description says so.
 */
public final class Matrix implements LinearMap, Serializable {
  private static final long serialVersionUID = 1L;

  private static final int SERIAL_PIECE = 1 << 15;

  private final int rows;
  private final int columns;
  private transient double[] data;

  /** The entries of a matrix as a function of their position. */
  @FunctionalInterface
  public interface Formula {
    double at(int row, int column);
  }

  private Matrix(int rows, int columns, double[] data) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  public static Matrix zeros(int rows, int columns) {
    if (rows < 0 || columns < 0 || (long) rows * columns > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException(
          "a dense matrix cannot be " + rows + " x " + columns + "; the limit is 2^31 entries");
    }
    return new Matrix(rows, columns, new double[rows * columns]);
  }

  public static Matrix identity(int size) {
    return of(size, size, (i, j) -> i == j ? 1 : 0);
  }

  public static Matrix diagonal(double... values) {
    return of(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
  }

  /** Returns the matrix with the given entries, which are evaluated row by row. */
  public static Matrix of(int rows, int columns, Formula entries) {
    Matrix result = zeros(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.data[i * columns + j] = entries.at(i, j);
      }
    }
    return result;
  }

  /** Returns a copy of the given rows. */
  public static Matrix of(double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    if (Arrays.stream(rows).anyMatch(row -> row.length != columns)) {
      throw new IllegalArgumentException("rows differ in length");
    }
    return of(rows.length, columns, (i, j) -> rows[i][j]);
  }

  /** Returns a matrix of one column, which shares the given array. */
  public static Matrix ofColumn(double... values) {
    return wrap(values.length, 1, values);
  }

  /** Returns a matrix that shares {@code data}, which holds it row by row. */
  public static Matrix wrap(int rows, int columns, double[] data) {
    if (rows < 0 || columns < 0 || (long) rows * columns != data.length) {
      throw new IllegalArgumentException(
          data.length + " numbers do not fill " + rows + " x " + columns);
    }
    return new Matrix(rows, columns, data);
  }

  /** Returns the given matrices, which have equally many columns, one below the other. */
  public static Matrix stack(Iterable<Matrix> parts) {
    int rows = 0;
    int columns = parts.iterator().next().columns;
    for (Matrix part : parts) {
      requireEqual(columns, part.columns);
      rows = Math.addExact(rows, part.rows);
    }
    Matrix result = zeros(rows, columns);
    int filled = 0;
    for (Matrix part : parts) {
      System.arraycopy(part.data, 0, result.data, filled, part.data.length);
      filled += part.data.length;
    }
    return result;
  }

  /** Returns a copy of a Breeze {@code DenseMatrix[Double]}. */
  public static Matrix fromBreeze(DenseMatrix<Object> matrix) {
    double[] values = (double[]) matrix.data();
    int offset = matrix.offset();
    int down = matrix.isTranspose() ? matrix.majorStride() : 1;
    int across = matrix.isTranspose() ? 1 : matrix.majorStride();
    return of(matrix.rows(), matrix.cols(), (i, j) -> values[offset + i * down + j * across]);
  }

  /** Returns a copy as a Breeze {@code DenseMatrix[Double]}. */
  public DenseMatrix<Object> toBreeze() {
    Backend.load();
    return new DenseMatrix<>(rows, columns, (Object) transpose().data);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** Returns the entries, row by row. This is the matrix's own array, not a copy. */
  public double[] data() {
    return data;
  }

  public double get(int row, int column) {
    return data[position(row, column)];
  }

  /** Changes one entry of this matrix. */
  public void set(int row, int column, double value) {
    data[position(row, column)] = value;
  }

  public double[] row(int row) {
    return rowRange(row, row + 1).data;
  }

  public double[] column(int column) {
    return columnRange(column, column + 1).data;
  }

  /** Returns the rows from {@code from} up to, but without, {@code to}. */
  public Matrix rowRange(int from, int to) {
    Objects.checkFromToIndex(from, to, rows);
    return new Matrix(to - from, columns, Arrays.copyOfRange(data, from * columns, to * columns));
  }

  /** Returns the columns from {@code from} up to, but without, {@code to}. */
  public Matrix columnRange(int from, int to) {
    Objects.checkFromToIndex(from, to, columns);
    return copyColumns(from, to - from, zeros(rows, to - from), 0);
  }

  /** Returns the listed rows, in the order given. */
  public Matrix selectRows(int[] indices) {
    Matrix result = zeros(indices.length, columns);
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(data, indices[i] * columns, result.data, i * columns, columns);
    }
    return result;
  }

  /** Returns the listed columns, in the order given. */
  public Matrix selectColumns(int[] indices) {
    return of(rows, indices.length, (i, j) -> get(i, indices[j]));
  }

  /** Returns the Euclidean norm of each row. */
  public double[] rowNorms() {
    double[] squares = new double[rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        squares[i] += data[i * columns + j] * data[i * columns + j];
      }
    }
    return Vectors.roots(squares);
  }

  public double[] columnNorms() {
    double[] squares = new double[columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        squares[j] += data[i * columns + j] * data[i * columns + j];
      }
    }
    return Vectors.roots(squares);
  }

  /** Returns diag(factors) A. */
  public Matrix scaleRows(double[] factors) {
    requireEqual(rows, factors.length);
    Matrix result = zeros(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int at = i * columns; at < (i + 1) * columns; at++) {
        result.data[at] = factors[i] * data[at];
      }
    }
    return result;
  }

  /** Returns this matrix with {@code other}, which has equally many rows, to its right. */
  public Matrix beside(Matrix other) {
    requireEqual(rows, other.rows);
    Matrix result = copyColumns(0, columns, zeros(rows, columns + other.columns), 0);
    return other.copyColumns(0, other.columns, result, columns);
  }

  /**
   * Applies a function to each block of {@code width} columns and its index, and joins the results.
   */
  public Matrix mapPanels(int width, BiFunction<Matrix, Integer, Matrix> function) {
    if (width == columns) {
      return function.apply(this, 0);
    }
    Matrix result = null;
    for (int panel = 0; panel * width < columns; panel++) {
      Matrix part = function.apply(columnRange(panel * width, (panel + 1) * width), panel);
      result = panel == 0 ? zeros(part.rows, part.columns * (columns / width)) : result;
      part.copyColumns(0, part.columns, result, panel * part.columns);
    }
    return result;
  }

  public Matrix copy() {
    return new Matrix(rows, columns, data.clone());
  }

  public Matrix transpose() {
    Matrix result = zeros(columns, rows);
    Cores.forRanges(columns, data.length, (from, to) -> transposeColumns(from, to, result.data));
    return result;
  }

  private void transposeColumns(int from, int to, double[] result) {
    // A band of 16 rows fills whole cache lines of the result.
    for (int first = 0; first < rows; first += 16) {
      int end = Math.min(rows, first + 16);
      for (int j = from; j < to; j++) {
        for (int i = first; i < end; i++) {
          result[j * rows + i] = data[i * columns + j];
        }
      }
    }
  }

  public Matrix plus(Matrix other) {
    return plus(1, other);
  }

  /** Returns A + factor B. */
  public Matrix plus(double factor, Matrix other) {
    requireEqual(rows, other.rows);
    requireEqual(columns, other.columns);
    return new Matrix(rows, columns, Vectors.plus(data, factor, other.data));
  }

  public Matrix minus(Matrix other) {
    return plus(-1, other);
  }

  public Matrix times(double factor) {
    return new Matrix(rows, columns, Vectors.times(factor, data));
  }

  /** Returns A diag(factors). */
  public Matrix scaleColumns(double[] factors) {
    requireEqual(columns, factors.length);
    Matrix result = zeros(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.data[i * columns + j] = data[i * columns + j] * factors[j];
      }
    }
    return result;
  }

  /** Returns A B. */
  @Override
  public Matrix times(Matrix other) {
    return product("N", other, "N", zeros(rows, other.columns));
  }

  /** Returns A' B. */
  @Override
  public Matrix transposeTimes(Matrix other) {
    return product("T", other, "N", zeros(columns, other.columns));
  }

  /** Returns A B'. */
  public Matrix timesTranspose(Matrix other) {
    return product("N", other, "T", zeros(rows, other.rows));
  }

  /** Overwrites {@code result} with A B'. */
  public void timesTransposeInto(Matrix other, Matrix result) {
    requireEqual(rows, result.rows);
    requireEqual(other.rows, result.columns);
    product("N", other, "T", result);
  }

  /** Returns A x. */
  @Override
  public double[] times(double[] x) {
    return product("N", x, new double[rows], 0, rows);
  }

  /** Returns A' x. */
  @Override
  public double[] transposeTimes(double[] x) {
    return product("T", x, new double[columns], 0, rows);
  }

  /** Returns A A', in half the time of a general product. */
  public Matrix gram() {
    return symmetricProduct("T", rows, columns);
  }

  /** Returns A' A, in half the time of a general product. */
  public Matrix transposeGram() {
    return symmetricProduct("N", columns, rows);
  }

  /** Returns A + shift I. */
  public Matrix plusDiagonal(double shift) {
    Matrix result = copy();
    for (int i = 0; i < Math.min(rows, columns); i++) {
      result.data[i * columns + i] += shift;
    }
    return result;
  }

  /** Returns the sum of the products of corresponding entries. */
  public double dot(Matrix other) {
    requireEqual(rows, other.rows);
    requireEqual(columns, other.columns);
    return Vectors.dot(data, other.data);
  }

  /** Returns the Frobenius norm. */
  public double norm() {
    return Vectors.norm(data);
  }

  @Override
  public String toString() {
    return "Matrix[" + rows + " x " + columns + "]";
  }

  /** Java's own serial form converts an array number by number, several times more slowly. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    for (int from = 0; from < data.length; from += SERIAL_PIECE) {
      int count = Math.min(SERIAL_PIECE, data.length - from);
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asDoubleBuffer().put(data, from, count);
      out.writeUnshared(bytes.array());
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    data = new double[rows * columns];
    for (int from = 0; from < data.length; from += SERIAL_PIECE) {
      ByteBuffer.wrap((byte[]) in.readUnshared())
          .order(ByteOrder.LITTLE_ENDIAN)
          .asDoubleBuffer()
          .get(data, from, Math.min(SERIAL_PIECE, data.length - from));
    }
  }

  private Matrix product(String mine, Matrix other, String theirs, Matrix result) {
    product(mine, other, theirs, result.data, 0, rows);
    return result;
  }

  /**
   * Writes what a range of this matrix's rows contributes to a product: the same rows of the result
   * or, if {@code mine} is "T" for the transpose, a partial sum. BLAS reads our rows as columns, so
   * it is asked for B' A'.
   */
  void product(String mine, Matrix other, String theirs, double[] result, int from, int to) {
    boolean sums = mine.equals("T");
    boolean flipped = theirs.equals("T");
    requireEqual(sums ? rows : columns, flipped ? other.columns : other.rows);
    Interruption.check();
    int m = flipped ? other.rows : other.columns;
    int n = sums ? columns : to - from;
    int inner = sums ? to - from : columns;
    if (inner > 0 && result.length > 0) {
      Backend.DENSE.dgemm(
          theirs,
          mine,
          m,
          n,
          inner,
          1,
          other.data,
          sums ? from * m : 0,
          other.columns,
          data,
          from * columns,
          columns,
          0,
          result,
          sums ? 0 : from * m,
          m);
    }
  }

  /** Does the same for a product with a vector, and returns {@code result}. */
  double[] product(String mine, double[] x, double[] result, int from, int to) {
    boolean sums = mine.equals("T");
    requireEqual(sums ? rows : columns, x.length);
    Interruption.check();
    if (data.length > 0) {
      Backend.DENSE.dgemv(
          sums ? "N" : "T",
          columns,
          to - from,
          1,
          data,
          from * columns,
          columns,
          x,
          sums ? from : 0,
          1,
          0,
          result,
          sums ? 0 : from,
          1);
    }
    return result;
  }

  private Matrix symmetricProduct(String form, int size, int inner) {
    Matrix result = zeros(size, size);
    if (data.length > 0) {
      Backend.DENSE.dsyrk("U", form, size, inner, 1, data, columns, 0, result.data, size);
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        result.data[j * size + i] = result.data[i * size + j];
      }
    }
    return result;
  }

  private Matrix copyColumns(int from, int count, Matrix target, int at) {
    for (int i = 0; i < rows; i++) {
      System.arraycopy(data, i * columns + from, target.data, i * target.columns + at, count);
    }
    return target;
  }

  private int position(int row, int column) {
    return Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns);
  }

  private static void requireEqual(int size, int otherSize) {
    if (size != otherSize) {
      throw new IllegalArgumentException("matrix sizes differ: " + size + " and " + otherSize);
    }
  }
}
