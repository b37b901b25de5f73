package irls.core.completion.harmonic;

import irls.core.completion.blocks.Blocks;
import irls.core.linalg.Matrix;
import java.util.function.Supplier;

/**
 * The factors of a model of other entries, for the present rows and columns in their blocks. A new
 * member has zeros. Only the shorter side is asked for.
 */
public record EarlierFactors(Supplier<Blocks<Matrix>> rows, Supplier<Blocks<Matrix>> columns) {
  EarlierFactors transpose() {
    return new EarlierFactors(columns, rows);
  }
}
