package irls.spark.recovery;

import irls.core.completion.Entries;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.operator.DenseOperator;
import irls.core.operator.EntrySampling;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.SparseOperator;
import irls.core.solve.Require;
import irls.spark.io.Shape;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.matrixmarket.MatrixFiles.Stored;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * The matrix A of y = A vec(X), from a Matrix Market file. In the coordinate format it stays
 * sparse.
 *
 * @param parts the real part, and then any imaginary one
 */
record OperatorFile(List<MeasurementOperator> parts) {
  /** Reads A, which must fit the shape of X and the measurements in another file. */
  static OperatorFile read(
      String file, Shape shape, String measurementsFile, int measurements, Configuration hadoop) {
    List<Entries> sparse = MatrixFiles.readSparse(file, hadoop);
    Optional<Stored> dense =
        sparse.isEmpty() ? Optional.of(MatrixFiles.read(file, hadoop)) : Optional.empty();
    int rows = dense.map(a -> a.real().rows()).orElseGet(() -> sparse.get(0).rows());
    int columns = dense.map(a -> a.real().columns()).orElseGet(() -> sparse.get(0).columns());
    Require.that(
        columns == shape.size(),
        "%s has %d columns, but --shape %s needs %d, one for each entry%s",
        file,
        columns,
        shape,
        shape.size(),
        columns == measurements && rows == shape.size() ? "; it seems to be transposed" : "");
    Require.that(
        rows == measurements,
        "%s has %d rows, but %s has %d measurements; there must be one row for each",
        file,
        rows,
        measurementsFile,
        measurements);
    return new OperatorFile(
        Stream.<MeasurementOperator>concat(
                sparse.stream()
                    .map(part -> SparseOperator.ofColumnMajor(part, shape.rows(), shape.columns())),
                dense.stream()
                    .flatMap(a -> Stream.concat(Stream.of(a.real()), a.imaginary().stream()))
                    .map(part -> DenseOperator.ofColumnMajor(part, shape.rows(), shape.columns())))
            .toList());
  }

  /**
   * Returns A as a sampling of entries, if each of its rows holds a single 1. Some solvers exploit
   * that.
   */
  Optional<EntrySampling> asSampling() {
    if (parts.size() > 1) {
      return Optional.empty();
    }
    MeasurementOperator a = parts.get(0);
    // Such an A turns the number of each entry into those of the entries that it takes.
    double[] taken = a.apply(Matrix.of(a.rows(), a.columns(), (i, j) -> i * a.columns() + j + 1));
    if (Arrays.stream(taken).anyMatch(at -> at % 1 != 0 || at < 1 || at > a.rows() * a.columns())) {
      return Optional.empty();
    }
    Entries entries =
        Entries.of(
            a.rows(),
            a.columns(),
            Arrays.stream(taken).mapToInt(at -> ((int) at - 1) / a.columns()).toArray(),
            Arrays.stream(taken).mapToInt(at -> ((int) at - 1) % a.columns()).toArray(),
            taken);
    // Any other A differs from that sampling on a random matrix.
    Matrix probe = Draws.of(0, 0).gaussian(a.rows(), a.columns());
    return Optional.of(EntrySampling.at(entries))
        .filter(same -> Arrays.equals(a.apply(probe), same.apply(probe)));
  }
}
