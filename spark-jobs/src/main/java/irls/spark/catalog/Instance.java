package irls.spark.catalog;

import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import java.util.Map;

/** One random problem and its answer. */
public interface Instance {

  /** Returns what a solver is given. */
  Object problem();

  double relativeError(LowRankMatrix estimate);

  /** Returns the arrays that define the instance, by name. */
  Map<String, Matrix> arrays();
}
