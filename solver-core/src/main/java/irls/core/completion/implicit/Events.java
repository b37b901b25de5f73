package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;

/** Entries with positive values, by rows and by columns, in kept blocks. */
record Events(BlockMatrix matrix, Blocks<Links> byRow, Blocks<Links> byColumn, double typical) {
  static Events of(BlockMatrix matrix) {
    double typical = Strength.typicalOf(matrix);
    Links.Conversion base = value -> Strength.base(value, typical);
    return new Events(
        matrix, Links.of(matrix, base).keep(), Links.of(matrix.transpose(), base).keep(), typical);
  }

  boolean hasCounts() {
    return matrix.values().deviation() > 0;
  }

  void release() {
    byRow.release();
    byColumn.release();
    matrix.blocks().release();
  }
}
