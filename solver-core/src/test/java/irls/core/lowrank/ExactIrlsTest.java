package irls.core.lowrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.core.completion.Entries;
import irls.core.linalg.Matrix;
import irls.core.operator.ComplexMatrix;
import irls.core.operator.ComplexMeasurements;
import irls.core.operator.ComplexOperator;
import irls.core.operator.DenseOperator;
import irls.core.operator.EntrySampling;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class ExactIrlsTest {

  /** Numbers without a pattern that any language can write down again. */
  private static Matrix wave(int rows, int columns, double phase) {
    return Matrix.of(
        rows, columns, (a, b) -> Math.sin(1 + a * a * 0.37 + b * b * 0.11 + a * b * 0.73 + phase));
  }

  private static double probe(Matrix x, double phase) {
    return x.dot(wave(x.rows(), x.columns(), phase));
  }

  private static EntrySampling sampling(int rows, int columns, int... at) {
    int[] row = IntStream.of(at).map(e -> e / columns).toArray();
    return EntrySampling.at(
        Entries.of(
            rows,
            columns,
            row,
            IntStream.of(at).map(e -> e % columns).toArray(),
            new double[at.length]));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "iterates.csv")
  void matchesNumPyIterateForIterate(
      int rows, int columns, String kind, boolean complex, Weighting weighting, String expected) {
    MeasurementOperator real =
        kind.equals("entries")
            ? sampling(
                rows,
                columns,
                IntStream.range(0, rows * columns)
                    .filter(e -> (e / columns + 2 * (e % columns)) % 5 != 0)
                    .toArray())
            : DenseOperator.ofColumnMajor(wave(18, rows * columns, 3), rows, columns);
    ExactIrls solver =
        ExactIrls.ofRank(2, weighting).withP(0.5).withMaxIterations(6).withTolerance(0);
    List<Double> probes = new ArrayList<>();

    if (complex) {
      ComplexOperator operator =
          kind.equals("entries")
              ? ComplexOperator.of(real)
              : new ComplexOperator(
                  real,
                  DenseOperator.ofColumnMajor(
                      wave(rows * columns, 18, 5).transpose(), rows, columns));
      double[] y =
          operator.apply(new ComplexMatrix(wave(rows, columns, 0), wave(rows, columns, 2)));
      solver.solve(
          new ComplexMeasurements(operator, y),
          (step, x) -> probes.add(probe(x.get().real(), 7) + probe(x.get().imaginary(), 9)));
    } else {
      solver.solve(
          new Measurements(real, real.apply(wave(rows, columns, 0))),
          (step, x) -> probes.add(probe(x.get().toDense(), 7)));
    }

    assertThat(probes.stream().mapToDouble(p -> p).toArray())
        .containsExactly(
            Arrays.stream(expected.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-8));
  }

  /** The example of Kümmerle and Sigl. For the printed 0.489, NumPy too gives 0.488. */
  @ParameterizedTest
  @CsvSource({
    "HARMONIC,24,0,1e-12",
    "COLUMN,2000,0.240,5e-4",
    "ROW,2000,0.489,1e-3",
    "ARITHMETIC,2000,0.401,5e-4"
  })
  void givesTheFiguresOfTheFourByFourExample(
      Weighting weighting, int iterations, double error, double tolerance) {
    Matrix truth =
        Matrix.wrap(4, 1, new double[] {1, 10, -2, 0.1})
            .times(Matrix.wrap(1, 4, new double[] {1, 2, 3, 4}));
    EntrySampling seen = sampling(4, 4, 4, 12, 9, 13, 14, 3, 7);

    Matrix found =
        ExactIrls.ofRank(1, weighting)
            .withMaxIterations(iterations)
            .withTolerance(0)
            .solve(new Measurements(seen, seen.apply(truth)))
            .estimate()
            .toDense();

    assertThat(found.minus(truth).norm() / truth.norm()).isCloseTo(error, within(tolerance));
  }
}
