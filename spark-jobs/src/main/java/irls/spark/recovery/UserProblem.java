package irls.spark.recovery;

import irls.core.completion.Entries;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.PhaseRetrieval;
import irls.core.operator.ComplexMatrix;
import irls.core.operator.ComplexMeasurements;
import irls.core.operator.ComplexOperator;
import irls.core.operator.DenseOperator;
import irls.core.operator.Measurements;
import irls.core.solve.Require;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.Input;
import irls.spark.io.Shape;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.matrixmarket.MatrixFiles.Stored;
import irls.spark.io.result.Folder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/**
 * The problem y = A vec(X) or, for a nonlinear method, y = (A vec(X))^2, read from two files.
 *
 * @param measurements of the type that {@code input} stands for
 * @param count the number of measurements
 */
public record UserProblem(Input input, Object measurements, int count) {

  public static UserProblem read(
      String operatorFile,
      String measurementsFile,
      Shape shape,
      Input wanted,
      Configuration hadoop) {
    Stored y = MatrixFiles.read(measurementsFile, hadoop);
    Require.that(
        Math.min(y.real().rows(), y.real().columns()) == 1,
        "%s is %d x %d; the measurements must be one column or one row",
        measurementsFile,
        y.real().rows(),
        y.real().columns());
    double[] values = y.real().data();
    Stored a = MatrixFiles.read(operatorFile, hadoop);
    Matrix real = a.real();
    String hint =
        real.columns() == values.length && real.rows() == shape.size()
            ? "; it seems to be transposed"
            : "";
    Require.that(
        real.columns() == shape.size(),
        "%s has %d columns, but --shape %s needs %d, one for each entry%s",
        operatorFile,
        real.columns(),
        shape,
        shape.size(),
        hint);
    Require.that(
        real.rows() == values.length,
        "%s has %d rows, but %s has %d measurements; there must be one row for each",
        operatorFile,
        real.rows(),
        measurementsFile,
        values.length);

    if (a.imaginary().isEmpty() && y.imaginary().isEmpty()) {
      return wanted == Input.NONLINEAR
          ? new UserProblem(
              wanted, new PhaseRetrieval(dense(real, shape).toMatrix(), values), values.length)
          : real(real, values, shape);
    }
    Require.that(
        wanted != Input.NONLINEAR, "phase retrieval needs a real operator and real intensities");
    ComplexOperator operator =
        a.imaginary()
            .map(part -> new ComplexOperator(dense(real, shape), dense(part, shape)))
            .orElseGet(() -> ComplexOperator.of(dense(real, shape)));
    double[] imaginary = y.imaginary().map(Matrix::data).orElse(new double[values.length]);
    return new UserProblem(
        Input.COMPLEX,
        new ComplexMeasurements(operator, Vectors.join(values, imaginary)).embed(),
        values.length);
  }

  /**
   * Writes {@code estimate.mtx} and, if a real estimate has factors, {@code left} and {@code
   * right}.
   */
  public void write(Estimate estimate, Shape shape, Folder folder) {
    Matrix dense = estimate.matrix().toDense();
    if (input == Input.COMPLEX) {
      MatrixFiles.write(folder, "estimate", ComplexMatrix.nearest(dense));
      return;
    }
    MatrixFiles.write(folder, "estimate", Matrix.wrap(shape.rows(), shape.columns(), dense.data()));
    if (estimate.factored()) {
      MatrixFiles.write(folder, "left", estimate.matrix().left());
      MatrixFiles.write(folder, "right", estimate.matrix().right());
    }
  }

  /** An operator whose rows each hold a single 1 samples entries, which some solvers exploit. */
  private static UserProblem real(Matrix a, double[] y, Shape shape) {
    int[] at = IntStream.range(0, a.rows()).map(l -> selected(a.row(l))).toArray();
    if (Arrays.stream(at).anyMatch(position -> position < 0)) {
      return new UserProblem(Input.REAL, new Measurements(dense(a, shape), y), y.length);
    }
    int[] row = Arrays.stream(at).map(position -> position % shape.rows()).toArray();
    int[] column = Arrays.stream(at).map(position -> position / shape.rows()).toArray();
    return new UserProblem(
        Input.ENTRIES,
        Measurements.of(Entries.of(shape.rows(), shape.columns(), row, column, y)),
        y.length);
  }

  private static int selected(double[] row) {
    int[] nonZero = IntStream.range(0, row.length).filter(j -> row[j] != 0).limit(2).toArray();
    return nonZero.length == 1 && row[nonZero[0]] == 1 ? nonZero[0] : -1;
  }

  private static DenseOperator dense(Matrix matrix, Shape shape) {
    return DenseOperator.ofColumnMajor(matrix, shape.rows(), shape.columns());
  }
}
