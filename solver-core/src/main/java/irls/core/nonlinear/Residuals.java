package irls.core.nonlinear;

import irls.core.linalg.Matrix;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The misfits r(x) = A(x) - y of a model. Where the model is undefined they may be NaN. */
@FunctionalInterface
public interface Residuals {
  /** Returns r(x) in a new array, without modifying x. */
  double[] at(double[] x);

  /** Returns the derivatives, a row for each residual; by default from central differences. */
  default Matrix jacobian(double[] x) {
    return Derivatives.byDifferences(this, x);
  }

  /** Returns residuals with exact derivatives, which {@link Derivatives#check} can test. */
  static Residuals of(UnaryOperator<double[]> values, Function<double[], Matrix> jacobian) {
    return new Residuals() {
      @Override
      public double[] at(double[] x) {
        return values.apply(x);
      }

      @Override
      public Matrix jacobian(double[] x) {
        return jacobian.apply(x);
      }
    };
  }
}
