package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.ThreadBlocks;
import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import java.io.Serializable;
import java.util.List;

/**
 * An entry that a robust fit has left out: its misfit is above five robust standard deviations, and
 * above a millionth of the typical fitted value.
 */
public record Outlier(int row, int column, double value, double fitted) implements Serializable {

  /** Returns the outliers among some entries, sorted by row and column. */
  public static List<Outlier> among(Entries entries, LowRankMatrix estimate) {
    BlockMatrix matrix = entries.inBlocks(1);
    List<Matrix> left = List.of(estimate.left());
    return new BlockFactors(matrix, ThreadBlocks.of(left), estimate.right())
        .outliers()
        .collect()
        .get(0);
  }
}
