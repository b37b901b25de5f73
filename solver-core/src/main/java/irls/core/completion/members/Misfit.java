package irls.core.completion.members;

/** One member's sum of w (t - x . u)^2 over its entries, as a function of u. */
public interface Misfit {
  /** Returns the sum, and sets {@code descent} to the sum of w (t - x . u) x. */
  double at(double[] u, double[] descent);

  /** Returns the sum of w (x . d)^2, and sets {@code image} to the sum of w (x . d) x. */
  double curvature(double[] d, double[] image);

  /** Returns the same sum, which may be quicker without the image. */
  double curvature(double[] d);
}
