package irls.core.imputation.models;

import irls.core.linalg.Ffts;
import irls.core.linalg.Matrix;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The orthonormal Fourier transform of real series of one even length. Coefficients are packed as
 * in JTransforms: first those of the lowest and the highest frequency, and then two for each other
 * frequency.
 */
final class RealFourierTransform {
  private final int length;
  private final DoubleFFT_1D transform;

  /**
   * Rounds the length up to a multiple of 6 with no prime factor above 5, for which the transform
   * is fast. This avoids powers of 2, for which JTransforms scales the inverse differently.
   */
  RealFourierTransform(int minLength) {
    length =
        IntStream.iterate(minLength, n -> n + 1)
            .filter(n -> n % 6 == 0 && isSmooth(n))
            .findFirst()
            .orElseThrow();
    transform = Ffts.ofLength(length);
  }

  private static boolean isSmooth(int n) {
    return n == 1
        || IntStream.of(2, 3, 5).filter(p -> n % p == 0).limit(1).anyMatch(p -> isSmooth(n / p));
  }

  int length() {
    return length;
  }

  int frequencies() {
    return length / 2 + 1;
  }

  int frequencyOf(int coefficient) {
    return coefficient == 1 ? length / 2 : coefficient / 2;
  }

  /** Transforms each row of a matrix. */
  Matrix of(Matrix series) {
    Matrix coefficients = series.times(Math.sqrt(2.0 / length));
    for (int s = 0; s < coefficients.rows(); s++) {
      transform.realForward(coefficients.data(), s * length);
    }
    return withEnds(coefficients, Math.sqrt(0.5));
  }

  Matrix series(Matrix coefficients) {
    Matrix series = withEnds(coefficients.times(Math.sqrt(0.5 / length)), Math.sqrt(2));
    for (int s = 0; s < series.rows(); s++) {
      transform.realInverse(series.data(), s * length, false);
    }
    return series;
  }

  private static Matrix withEnds(Matrix coefficients, double factor) {
    for (int s = 0; s < coefficients.rows(); s++) {
      coefficients.set(s, 0, factor * coefficients.get(s, 0));
      coefficients.set(s, 1, factor * coefficients.get(s, 1));
    }
    return coefficients;
  }
}
