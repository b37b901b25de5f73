package irls.spark.recovery;

import irls.core.completion.Entries;
import irls.core.linalg.Matrix;
import irls.core.operator.ComplexOperator;
import irls.core.operator.EntrySampling;
import irls.core.operator.FourierOperator;
import irls.core.operator.MeasurementOperator;
import irls.core.solve.Require;
import irls.spark.io.Shape;
import irls.spark.io.input.EntryReader;
import irls.spark.io.matrixmarket.MatrixFiles;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads the problem of {@code recover}.
 *
 * @param operator a Matrix Market file, {@code entries} or {@code fourier}
 */
public record ProblemFiles(
    String operator, String measurements, Optional<Shape> shape, boolean real) {

  /** A problem, and what a wide table calls the rows and the columns of X. */
  public record Labelled(UserProblem problem, List<String> rows, List<String> columns) {}

  public Labelled read(boolean intensities, EntryReader reader) {
    boolean fourier = operator.equals("fourier");
    if (!fourier && !operator.equals("entries")) {
      return new Labelled(withMatrix(intensities, reader.tables().hadoop()), List.of(), List.of());
    }
    SeenCells cells = SeenCells.read(measurements, shape, reader);
    EntrySampling at = EntrySampling.at(cells.parts().get(0));
    List<MeasurementOperator> a = fourier ? parts(FourierOperator.complex(at)) : List.of(at);
    return new Labelled(
        UserProblem.of(a, cells.parts().stream().map(Entries::values).toList(), intensities, real),
        cells.rows(),
        cells.columns());
  }

  private UserProblem withMatrix(boolean intensities, Configuration hadoop) {
    Require.that(shape.isPresent(), "--shape ROWSxCOLUMNS is required; Nx1 is a vector");
    MatrixFiles.Stored y = MatrixFiles.read(measurements, hadoop);
    Require.that(
        Math.min(y.real().rows(), y.real().columns()) == 1,
        "%s is %d x %d; the measurements must be one column or one row",
        measurements,
        y.real().rows(),
        y.real().columns());
    OperatorFile a =
        OperatorFile.read(
            operator, shape.orElseThrow(), measurements, y.real().data().length, hadoop);
    return UserProblem.of(
        a.asSampling().map(List::<MeasurementOperator>of).orElse(a.parts()),
        Stream.concat(Stream.of(y.real()), y.imaginary().stream()).map(Matrix::data).toList(),
        intensities,
        real);
  }

  private static List<MeasurementOperator> parts(ComplexOperator complex) {
    return List.of(complex.real(), complex.imaginary());
  }
}
