package irls.core.operator;

import irls.core.completion.Entries;
import irls.core.linalg.Cores;
import irls.core.linalg.Ffts;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Measures some coefficients of the unitary two-dimensional Fourier transform, by FFTs. For real
 * measurements the kernel is cos + sin (Hartley's), since a real matrix's complex coefficients come
 * in conjugate pairs, which would repeat each other.
 *
 * <p>Let T be the real FFT along the rows and then along the columns. It holds the sums of X
 * against cos a cos b, cos a sin b, sin a cos b and sin a sin b, for each pair of frequencies. By
 * the formulas for cos(a + b) and sin(a + b), a measurement combines these four numbers.
 */
public final class FourierOperator implements MeasurementOperator {
  private final EntrySampling frequencies;
  private final double cosine;
  private final double sine;

  /**
   * The measurements by column, so that their places in the transpose of T are visited in order.
   */
  private final int[] order;

  /** Spreads each coefficient, in that order, over its four places in the transpose of T. */
  private final SparseOperator spreading;

  /**
   * The squared length of each measurement's waves in T. The waves are orthogonal, so the adjoint
   * of T is its inverse after a multiplication by these.
   */
  private final double[] squaredLengths;

  private final DoubleFFT_1D alongRows;
  private final DoubleFFT_1D alongColumns;

  /**
   * A frequency in the packed real FFT of n numbers. Its part 0 is real, and its part 1 imaginary.
   */
  private record Frequency(int k, int n) {
    /** The constant has no imaginary part, so the part that would lie at n takes its place. */
    int place(int part) {
      int place = 2 * Math.min(k, n - k) + part;
      return place < n ? place : Math.min(1, n - 1);
    }

    /** Returns the factor that turns a part into the sum against the cosine (0) or the sine (1). */
    int sign(int part) {
      return part == 0 ? 1 : hasSine() ? Integer.signum(2 * k - n) : 0;
    }

    double squaredLength() {
      return hasSine() ? n / 2.0 : n;
    }

    private boolean hasSine() {
      return k != 0 && 2 * k != n;
    }
  }

  private FourierOperator(EntrySampling frequencies, double cosine, double sine) {
    this.frequencies = frequencies;
    this.cosine = cosine;
    this.sine = sine;
    this.alongRows = Ffts.ofLength(columns());
    this.alongColumns = Ffts.ofLength(rows());
    this.order =
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingInt(frequencies::column))
            .mapToInt(l -> l)
            .toArray();
    this.squaredLengths = new double[size()];
    double unit = 1 / Math.sqrt((double) rows() * columns());
    double[] ofWaves = {cosine, sine, sine, -cosine};
    int[] measurements = IntStream.range(0, 4 * size()).map(e -> e / 4).toArray();
    int[] positions = new int[4 * size()];
    double[] factors = new double[4 * size()];
    for (int l = 0; l < size(); l++) {
      Frequency down = new Frequency(frequencies.row(order[l]), rows());
      Frequency across = new Frequency(frequencies.column(order[l]), columns());
      squaredLengths[order[l]] = down.squaredLength() * across.squaredLength();
      for (int wave = 0; wave < 4; wave++) {
        positions[4 * l + wave] = across.place(wave / 2) * rows() + down.place(wave % 2);
        factors[4 * l + wave] = unit * ofWaves[wave] * across.sign(wave / 2) * down.sign(wave % 2);
      }
    }
    this.spreading =
        SparseOperator.ofRowMajor(
            Entries.of(rows() * columns(), size(), positions, measurements, factors), size(), 1);
  }

  public static FourierOperator real(EntrySampling frequencies) {
    return new FourierOperator(frequencies, 1, 1);
  }

  /** Returns the operator with the kernel exp(-2 pi i (j k / rows + l m / columns)). */
  public static ComplexOperator complex(EntrySampling frequencies) {
    return new ComplexOperator(
        new FourierOperator(frequencies, 1, 0), new FourierOperator(frequencies, 0, -1));
  }

  /** Returns whether this is the real part of an operator that {@link #complex} made. */
  boolean isRealPartOf(ComplexOperator operator) {
    return sine == 0
        && operator.imaginary() instanceof FourierOperator other
        && other.frequencies == frequencies
        && other.cosine == 0;
  }

  /**
   * Returns the Hartley coefficients that follow from complex ones of a real matrix. The
   * coefficient a + i b gives a - b at its own frequency and a + b at the opposite one. Repeats are
   * averaged.
   */
  Measurements ofRealMatrix(double[] complex) {
    Map<Integer, Double> coefficients =
        IntStream.range(0, 2 * size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    e -> position(e / 2, e % 2 == 0 ? 1 : -1),
                    TreeMap::new,
                    Collectors.averagingDouble(
                        e -> complex[e / 2] + (e % 2 == 0 ? -1 : 1) * complex[size() + e / 2])));
    return new Measurements(
        real(
            EntrySampling.at(rows(), columns(), coefficients.keySet().stream().mapToInt(at -> at))),
        coefficients.values().stream().mapToDouble(value -> value).toArray());
  }

  /** Returns the place of a multiple of a measurement's frequency, counted row by row. */
  private int position(int measurement, int multiple) {
    return Math.floorMod(multiple * frequencies.row(measurement), rows()) * columns()
        + Math.floorMod(multiple * frequencies.column(measurement), columns());
  }

  @Override
  public int rows() {
    return frequencies.rows();
  }

  @Override
  public int columns() {
    return frequencies.columns();
  }

  @Override
  public int size() {
    return frequencies.size();
  }

  @Override
  public double[] apply(Matrix x) {
    Matrix t =
        transform(
            transform(x.copy(), alongRows::realForward).transpose(), alongColumns::realForward);
    return Vectors.spread(spreading.adjoint(t.data()).data(), order, size());
  }

  @Override
  public Matrix adjoint(double[] z) {
    Matrix t =
        Matrix.wrap(
            /* rows= */ columns(),
            /* columns= */ rows(),
            spreading.apply(
                Matrix.ofColumn(Vectors.select(Vectors.times(z, squaredLengths), order))));
    Matrix half = transform(t, (numbers, row) -> alongColumns.realInverse(numbers, row, true));
    return transform(half.transpose(), (numbers, row) -> alongRows.realInverse(numbers, row, true));
  }

  /** The square of the kernel is a constant plus a kernel of twice the frequency. */
  @Override
  public double[] columnNorms() {
    EntrySampling doubled =
        EntrySampling.at(rows(), columns(), IntStream.range(0, size()).map(l -> position(l, 2)));
    Matrix waves =
        new FourierOperator(doubled, (cosine * cosine - sine * sine) / 2, cosine * sine)
            .adjoint(Vectors.map(new double[size()], zero -> 1));
    double entries = waves.data().length;
    double constant = (cosine * cosine + sine * sine) / 2 * size() / entries;
    // Rounding must not turn a column of zeros into a very short one.
    return Vectors.map(
        Vectors.map(waves.data(), wave -> constant + wave / Math.sqrt(entries)),
        square -> square > 1e-12 * constant ? Math.sqrt(square) : 0);
  }

  /** Transforms each row in place, by an FFT that takes the numbers and the start of the row. */
  private static Matrix transform(Matrix x, ObjIntConsumer<double[]> fft) {
    Cores.forRanges(
        x.rows(),
        4.0 * x.data().length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            fft.accept(x.data(), i * x.columns());
          }
        });
    return x;
  }
}
