package irls.core.linalg;

import org.jtransforms.fft.DoubleFFT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** Makes the fast Fourier transforms (FFTs) of JTransforms. Internal. */
public final class Ffts {
  static {
    // JTransforms would spread a long transform over threads of its own. Waiting for them loses an
    // interrupt, and they keep the JVM alive for a minute after the program has ended.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private Ffts() {}

  public static DoubleFFT_1D ofLength(int length) {
    return new DoubleFFT_1D(length);
  }
}
