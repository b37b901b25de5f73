package irls.core.linalg;

import java.util.concurrent.ForkJoinPool;
import org.jtransforms.fft.DoubleFFT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** Makes the fast Fourier transforms (FFTs) of JTransforms. Internal. */
public final class Ffts {
  static {
    // JTransforms spreads a long transform over threads. Those of its own pool would keep the JVM
    // alive for a minute after the program has ended.
    ConcurrencyUtils.setThreadPool(ForkJoinPool.commonPool());
  }

  private Ffts() {}

  public static DoubleFFT_1D ofLength(int length) {
    return new DoubleFFT_1D(length);
  }
}
