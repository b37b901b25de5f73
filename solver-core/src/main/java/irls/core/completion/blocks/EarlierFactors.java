package irls.core.completion.blocks;

import irls.core.linalg.Matrix;
import java.util.function.Supplier;

/**
 * The factors of a model of other entries, for the present rows and columns in their blocks. A new
 * member has zeros.
 */
public record EarlierFactors(Supplier<Blocks<Matrix>> rows, Supplier<Blocks<Matrix>> columns) {
  public EarlierFactors transpose() {
    return new EarlierFactors(columns, rows);
  }
}
