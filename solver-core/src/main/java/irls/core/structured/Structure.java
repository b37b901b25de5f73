package irls.core.structured;

import irls.core.linalg.Matrix;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** A way to take a matrix apart into pieces, of which only a few should be large. */
@FunctionalInterface
public interface Structure {

  /** A matrix's pieces. */
  interface Pieces {
    double[] magnitudes();

    /**
     * Returns the symmetric linear map that multiplies each piece of its argument by the weight of
     * that piece's magnitude here.
     */
    UnaryOperator<Matrix> weigh(DoubleUnaryOperator weight);
  }

  Pieces of(Matrix x);
}
