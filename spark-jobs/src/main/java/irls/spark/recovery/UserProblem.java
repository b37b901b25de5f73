package irls.spark.recovery;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.nonlinear.PhaseRetrieval;
import irls.core.operator.ComplexMatrix;
import irls.core.operator.ComplexMeasurements;
import irls.core.operator.Measurements;
import irls.core.solve.Require;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.Input;
import irls.spark.io.Shape;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.matrixmarket.MatrixFiles.Stored;
import irls.spark.io.result.Folder;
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
    OperatorFile a =
        OperatorFile.read(operatorFile, shape, measurementsFile, values.length, hadoop);
    if (!a.isComplex() && y.imaginary().isEmpty()) {
      return wanted == Input.NONLINEAR
          ? new UserProblem(wanted, new PhaseRetrieval(a.real().toMatrix(), values), values.length)
          : a.asEntries(values)
              .map(
                  entries ->
                      new UserProblem(Input.ENTRIES, Measurements.of(entries), values.length))
              .orElseGet(
                  () ->
                      new UserProblem(
                          Input.REAL, new Measurements(a.real(), values), values.length));
    }
    Require.that(
        wanted != Input.NONLINEAR, "phase retrieval needs a real operator and real intensities");
    double[] imaginary = y.imaginary().map(Matrix::data).orElse(new double[values.length]);
    return new UserProblem(
        Input.COMPLEX,
        new ComplexMeasurements(a.complex(), Vectors.join(values, imaginary)).embed(),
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
}
