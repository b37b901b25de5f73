package irls.core.completion.harmonic;

import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The leading singular values and right singular vectors of an iterate.
 *
 * @param misfit the iterate's root mean square misfit, which the same passes measure
 * @param passes the passes over the entries that it took
 */
record Spectrum(double[] values, Matrix right, double misfit, int passes) implements Serializable {

  double value(int index) {
    return values[index];
  }

  Spectrum leading(int count) {
    return new Spectrum(Arrays.copyOf(values, count), right.columnRange(0, count), misfit, passes);
  }
}
