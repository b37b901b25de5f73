package irls.core.operator;

import irls.core.linalg.Matrix;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Measures some coefficients of the unitary two-dimensional Fourier transform, by FFTs. For real
 * measurements the kernel is cos + sin (Hartley's), since a real matrix's complex coefficients come
 * in conjugate pairs, which would repeat each other.
 */
public final class FourierOperator implements MeasurementOperator {
  private final EntrySampling frequencies;
  private final double cosine;
  private final double sine;
  private final DoubleFFT_1D alongRows;
  private final DoubleFFT_1D alongColumns;

  private FourierOperator(EntrySampling frequencies, double cosine, double sine) {
    this.frequencies = frequencies;
    this.cosine = cosine;
    this.sine = sine;
    this.alongRows = new DoubleFFT_1D(frequencies.columns());
    this.alongColumns = new DoubleFFT_1D(frequencies.rows());
  }

  public static FourierOperator real(EntrySampling frequencies) {
    return new FourierOperator(frequencies, 1, 1);
  }

  /** Returns the operator with the kernel exp(-2 pi i (j k / rows + l m / columns)). */
  public static ComplexOperator complex(EntrySampling frequencies) {
    return new ComplexOperator(
        new FourierOperator(frequencies, 1, 0), new FourierOperator(frequencies, 0, -1));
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
    return frequencies.apply(transform(x));
  }

  @Override
  public Matrix adjoint(double[] z) {
    return transform(frequencies.adjoint(z)); // the kernel is symmetric
  }

  private Matrix transform(Matrix x) {
    // Real and imaginary parts alternate along each row.
    Matrix byRow = Matrix.of(rows(), 2 * columns(), (i, j) -> j % 2 == 0 ? x.get(i, j / 2) : 0);
    transformRows(byRow, alongRows);
    Matrix byColumn = Matrix.of(columns(), 2 * rows(), (j, i) -> byRow.get(i / 2, 2 * j + i % 2));
    transformRows(byColumn, alongColumns);
    double unit = 1 / Math.sqrt((double) rows() * columns());
    return Matrix.of(
        rows(),
        columns(),
        (i, j) -> unit * (cosine * byColumn.get(j, 2 * i) - sine * byColumn.get(j, 2 * i + 1)));
  }

  private static void transformRows(Matrix interleaved, DoubleFFT_1D fft) {
    for (int i = 0; i < interleaved.rows(); i++) {
      fft.complexForward(interleaved.data(), i * interleaved.columns());
    }
  }
}
