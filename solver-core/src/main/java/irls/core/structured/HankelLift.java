package irls.core.structured;

import irls.core.linalg.Ffts;
import irls.core.linalg.Matrix;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Hankel matrices H(i, j) = x(i + j) of some signals, side by side. A product with one is a
 * correlation, and its adjoint is a convolution, so both go by FFT.
 *
 * <p>A vector of complex numbers is held with its real and imaginary parts in turn. The lifted real
 * matrix is that of v -> H conj(v). It has the singular values of H, and its transpose is the same
 * kind of correlation.
 */
final class HankelLift implements Lift {
  private final Matrix shape;
  private final int parts;
  private final int samples;
  private final int signals;
  private final int height;
  private final int width;
  private final int padded;
  private final DoubleFFT_1D fft;

  /** The signals are the columns of x, unless x is a single row. */
  HankelLift(Matrix x, int parts) {
    this.shape = x;
    this.parts = parts;
    this.samples = x.rows() == 1 ? x.columns() / parts : x.rows();
    this.signals = x.data().length / parts / samples;
    // The whole matrix is about square, which leaves room for the highest rank.
    this.width = Math.max(1, (samples + 1) / (signals + 1));
    this.height = samples + 1 - width;
    this.padded = Math.max(1, Integer.highestOneBit(samples - 1) * 2);
    this.fft = Ffts.ofLength(padded);
  }

  @Override
  public int rows() {
    return parts * height;
  }

  @Override
  public int columns() {
    return parts * signals * width;
  }

  @Override
  public Product leftTimes(Matrix factor) {
    return correlation(factor, height, width, signals);
  }

  @Override
  public Product leftTimesTranspose(Matrix factor) {
    return correlation(factor, width, height, 1);
  }

  /** Multiplies each sample by the number of times that it occurs in the Hankel matrix. */
  @Override
  public Matrix gram(Matrix x) {
    double[] counts = new double[samples];
    Arrays.setAll(
        counts, t -> parts * Math.min(Math.min(t + 1, samples - t), Math.min(width, height)));
    Matrix bySample = Matrix.wrap(samples, signals * parts, x.data());
    return Matrix.wrap(x.rows(), x.columns(), bySample.scaleRows(counts).data());
  }

  /** Each tone has a frequency with its damping, and an amplitude in each signal. */
  @Override
  public double freedom(Matrix x, int rank) {
    return (double) parts * rank * (1 + signals);
  }

  /**
   * Returns the correlation of X with each row of a factor. On the side of H's columns a row has a
   * block for each signal, and on the other side all signals share one block.
   */
  private Product correlation(Matrix factor, int length, int resultLength, int resultBlocks) {
    int blocks = factor.columns() / parts / length;
    double[][] ofFactor = spectra(factor.data(), length);
    return new Product(
        x -> {
          double[][] ofSignals = spectra(bySignal(x), samples);
          Matrix result = Matrix.zeros(factor.rows(), parts * resultBlocks * resultLength);
          double[] sum = new double[2 * padded];
          for (int a = 0; a < factor.rows(); a++) {
            for (int s = 0; s < signals; s++) {
              addProduct(ofSignals[s], ofFactor[a * blocks + s % blocks], -1, sum);
              if (resultBlocks > 1 || s == signals - 1) {
                invert(sum, resultLength, result.data(), a * resultBlocks + s % resultBlocks);
              }
            }
          }
          return result;
        },
        other -> {
          double[][] sums = new double[signals][2 * padded];
          double[] spectrum = new double[2 * padded];
          for (int a = 0; a < factor.rows(); a++) {
            for (int s = 0; s < signals; s++) {
              if (s < resultBlocks) {
                transform(other.data(), a * resultBlocks + s, resultLength, spectrum);
              }
              addProduct(spectrum, ofFactor[a * blocks + s % blocks], 1, sums[s]);
            }
          }
          double[] numbers = new double[shape.data().length];
          for (int s = 0; s < signals; s++) {
            invert(sums[s], samples, numbers, s);
          }
          return Matrix.wrap(shape.rows(), shape.columns(), transposed(numbers, signals));
        });
  }

  /** Returns the FFT of each block of {@code length} entries. */
  private double[][] spectra(double[] blocks, int length) {
    double[][] spectra = new double[blocks.length / parts / length][2 * padded];
    for (int block = 0; block < spectra.length; block++) {
      transform(blocks, block, length, spectra[block]);
    }
    return spectra;
  }

  private void transform(double[] blocks, int block, int length, double[] spectrum) {
    Arrays.fill(spectrum, 0);
    int stride = 2 / parts;
    for (int to = 0, at = block * length * parts; to < 2 * length; to += stride) {
      spectrum[to] = blocks[at++];
    }
    fft.complexForward(spectrum);
  }

  /** Writes the first entries of an inverse transform as one block, and clears the spectrum. */
  private void invert(double[] spectrum, int length, double[] blocks, int block) {
    fft.complexInverse(spectrum, false);
    int stride = 2 / parts;
    double scale = 1.0 / padded;
    for (int from = 0, at = block * length * parts; from < 2 * length; from += stride) {
      blocks[at++] = scale * spectrum[from];
    }
    Arrays.fill(spectrum, 0);
  }

  /** Adds the products of complex numbers; a sign of -1 conjugates b. */
  private static void addProduct(double[] a, double[] b, double sign, double[] sum) {
    for (int at = 0; at < sum.length; at += 2) {
      double imaginary = sign * b[at + 1];
      sum[at] += a[at] * b[at] - a[at + 1] * imaginary;
      sum[at + 1] += a[at] * imaginary + a[at + 1] * b[at];
    }
  }

  private double[] bySignal(Matrix x) {
    return transposed(x.data(), samples);
  }

  /**
   * Transposes a matrix with the given number of rows, keeping the parts of each entry together.
   */
  private double[] transposed(double[] numbers, int rows) {
    int columns = numbers.length / parts / rows;
    double[] result = new double[numbers.length];
    Arrays.setAll(
        result,
        at -> numbers[(at / parts % rows * columns + at / parts / rows) * parts + at % parts]);
    return result;
  }
}
