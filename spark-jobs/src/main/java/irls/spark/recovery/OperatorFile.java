package irls.spark.recovery;

import irls.core.completion.Entries;
import irls.core.operator.DenseOperator;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.SparseOperator;
import irls.core.solve.Require;
import irls.spark.io.Shape;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.matrixmarket.MatrixFiles.Stored;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads the matrix A of y = A vec(X) from a Matrix Market file. In the coordinate format it stays
 * sparse.
 */
final class OperatorFile {
  private OperatorFile() {}

  /**
   * Returns the real part, and then any imaginary one. A must fit the shape of X, and the number of
   * measurements in another file if that is known.
   */
  static List<MeasurementOperator> read(
      String file, Shape shape, String measurementsFile, OptionalInt count, Configuration hadoop) {
    List<Entries> sparse = MatrixFiles.readSparse(file, hadoop);
    Optional<Stored> dense =
        sparse.isEmpty() ? Optional.of(MatrixFiles.read(file, hadoop)) : Optional.empty();
    int rows = dense.map(a -> a.real().rows()).orElseGet(() -> sparse.get(0).rows());
    int columns = dense.map(a -> a.real().columns()).orElseGet(() -> sparse.get(0).columns());
    int measurements = count.orElse(columns);
    Require.that(
        columns == shape.size(),
        "%s has %d columns, but --shape %s needs %d, one for each entry%s",
        file,
        columns,
        shape,
        shape.size(),
        columns == measurements && rows == shape.size() ? "; it seems to be transposed" : "");
    Require.that(
        count.isEmpty() || rows == measurements,
        "%s has %d rows, but %s has %d measurements; there must be one row for each",
        file,
        rows,
        measurementsFile,
        measurements);
    return Stream.<MeasurementOperator>concat(
            sparse.stream()
                .map(part -> SparseOperator.ofColumnMajor(part, shape.rows(), shape.columns())),
            dense.stream()
                .flatMap(a -> Stream.concat(Stream.of(a.real()), a.imaginary().stream()))
                .map(part -> DenseOperator.ofColumnMajor(part, shape.rows(), shape.columns())))
        .toList();
  }
}
