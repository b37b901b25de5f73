package irls.spark.catalog;

import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import java.util.Map;
import java.util.Optional;

/** One random problem and its answer. */
public interface Instance {

  /** Returns what a solver is given. */
  Object problem();

  double relativeError(LowRankMatrix estimate);

  /** Compares the estimate's zeros with the answer's, if that has any to speak of. */
  default Optional<Support> support(Estimate estimate) {
    return Optional.empty();
  }

  /** Returns the arrays that define the instance, by name. */
  Map<String, Matrix> arrays();
}
