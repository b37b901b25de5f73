package irls.core.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import irls.core.completion.Entries;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.planted.Ensemble;
import irls.core.solve.LowRankMatrix;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class OperatorsTest {

  @Property(seed = "1", tries = 200)
  void adjointsAndShortcutsAgreeWithApply(
      @ForAll Ensemble ensemble,
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 7) int rows,
      @ForAll @IntRange(min = 1, max = 7) int columns,
      @ForAll long seed) {
    Draws draws = Draws.of(seed, 0);
    Ensemble.Size size = new Ensemble.Size(rows, columns, (rows * columns + 1) / 2, 0);
    MeasurementOperator operator =
        complex ? new Embedding(ensemble.complex(size, draws)) : ensemble.real(size, draws);
    LowRankMatrix x =
        new LowRankMatrix(
            draws.gaussian(operator.rows(), 2), draws.gaussian(operator.columns(), 2));
    double[] y = operator.apply(x.toDense());
    double[] z = draws.gaussian(1, operator.size()).data();
    FactorDesign design = new FactorDesign(operator);

    assertThat(operator.adjoint(z).dot(x.toDense())).isCloseTo(Vectors.dot(y, z), within(1e-10));
    assertThat(operator.adjointMap(z).times(x.right()).dot(x.left()))
        .isCloseTo(Vectors.dot(y, z), within(1e-10));
    assertThat(operator.adjointMap(z).transposeTimes(x.left()).dot(x.right()))
        .isCloseTo(Vectors.dot(y, z), within(1e-10));
    assertThat(operator.apply(x)).containsExactly(y, within(1e-10));
    assertThat(design.forLeft(x.right()).times(x.left().data())).containsExactly(y, within(1e-10));
    assertThat(design.forRight(x.left()).times(x.right().data())).containsExactly(y, within(1e-10));
    assertThat(Vectors.dot(design.ofLeft(x.right()).transposeTimes(z), x.left().data()))
        .isCloseTo(Vectors.dot(y, z), within(1e-10));
    assertThat(Vectors.dot(design.ofRight(x.left()).transposeTimes(z), x.right().data()))
        .isCloseTo(Vectors.dot(y, z), within(1e-10));
    assertThat(operator.columnNorms())
        .containsExactly(operator.toMatrix().transpose().rowNorms(), within(1e-10));
    MeasurementOperator last = operator.select(new int[] {y.length - 1});
    assertThat(last.apply(x)[0]).isCloseTo(y[y.length - 1], within(1e-10));
    assertThat(last.adjoint(new double[] {1}).dot(x.toDense()))
        .isCloseTo(y[y.length - 1], within(1e-10));
  }

  /** The FFT packs even and odd lengths differently, and has another method for a large prime. */
  @Property
  void aFourierCoefficientIsItsDefiningSum(
      @ForAll("sides") int rows, @ForAll("sides") int columns) {
    Matrix x = Draws.of(1, 0).gaussian(rows, columns);
    for (int k : new int[] {0, 1 % rows, rows / 2, rows - 1}) {
      for (int l : new int[] {0, 1 % columns, columns / 2, columns - 1}) {
        EntrySampling frequency = EntrySampling.at(rows, columns, IntStream.of(k * columns + l));
        Matrix angles =
            Matrix.of(
                rows,
                columns,
                (i, j) -> 2 * Math.PI * (k * i / (double) rows + l * j / (double) columns));
        double unit = 1 / Math.sqrt(rows * columns);
        Matrix re = Matrix.of(rows, columns, (i, j) -> unit * Math.cos(angles.get(i, j)));
        Matrix im = Matrix.of(rows, columns, (i, j) -> -unit * Math.sin(angles.get(i, j)));

        assertThat(
                FourierOperator.complex(frequency)
                    .apply(new ComplexMatrix(x, Matrix.zeros(rows, columns))))
            .containsExactly(new double[] {x.dot(re), x.dot(im)}, within(1e-12));
        assertThat(FourierOperator.real(frequency).apply(x))
            .containsExactly(new double[] {x.dot(re.minus(im))}, within(1e-12));
        assertThat(
                FourierOperator.real(frequency)
                    .adjoint(new double[] {1})
                    .minus(re.minus(im))
                    .norm())
            .isLessThan(1e-12);
      }
    }
  }

  @Provide
  Arbitrary<Integer> sides() {
    return Arbitraries.of(1, 2, 3, 5, 6, 8, 211);
  }

  @Example
  void aLongTransformKeepsAnInterruptAndLeavesNoThread() {
    FourierOperator operator = FourierOperator.real(EntrySampling.at(1 << 15, 1, IntStream.of(1)));
    Thread.currentThread().interrupt();
    operator.adjoint(new double[] {1});

    assertThat(Thread.interrupted()).isTrue();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> !thread.isDaemon() && thread.getName().startsWith("pool-"));
  }

  @Example
  void aSparseOperatorReadsXColumnByColumnAndAddsRepeatedEntries() {
    Entries a = Entries.of(2, 6, new int[] {0, 1, 1}, new int[] {1, 4, 4}, new double[] {2, 3, 4});
    MeasurementOperator operator = SparseOperator.ofColumnMajor(a, 2, 3);

    assertThat(operator.apply(Matrix.of(new double[][] {{1, 2, 3}, {4, 5, 6}})))
        .containsExactly(8, 21);
    assertThat(operator.adjoint(new double[] {1, 10}).data()).containsExactly(0, 0, 70, 2, 0, 0);
  }
}
