package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.Ties;

/** Entries with positive values, by rows and by columns, in kept blocks. */
record Events(BlockMatrix matrix, Ties ties, double typical) {
  static Events of(BlockMatrix matrix) {
    double typical = Strength.typicalOf(matrix);
    return new Events(
        matrix,
        Ties.of(matrix, value -> Strength.base(value, typical), Ties.LongColumns.of(matrix)),
        typical);
  }

  Blocks<Links> byRow() {
    return ties.rows();
  }

  Blocks<Links> byColumn() {
    return ties.columns();
  }

  boolean hasCounts() {
    return matrix.values().deviation() > 0;
  }

  void release() {
    ties.release();
    matrix.blocks().release();
  }
}
