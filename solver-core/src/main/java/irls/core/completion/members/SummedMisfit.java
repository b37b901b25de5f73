package irls.core.completion.members;

import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;

/** A misfit of which only the {@link CrossProducts} Z are known. It is (u, -1)' Z (u, -1). */
public record SummedMisfit(Matrix products) implements Misfit {
  @Override
  public double at(double[] u, double[] descent) {
    return form(Vectors.times(-1, u), 1, descent);
  }

  @Override
  public double curvature(double[] d, double[] image) {
    return form(d, 0, image);
  }

  /** Rounding could leave an exact fit's value below 0. */
  private double form(double[] x, double last, double[] image) {
    int regressors = products.rows() - 1;
    double[] z = Arrays.copyOf(x, regressors + 1);
    z[regressors] = last;
    double[] product = products.times(z);
    System.arraycopy(product, 0, image, 0, regressors);
    return Math.max(0, Vectors.dot(z, product));
  }
}
