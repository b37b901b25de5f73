package irls.core.completion.implicit;

import irls.core.completion.blocks.Adjacency;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Kept;
import irls.core.completion.blocks.Links;

/** Entries with positive values, by rows and by columns, in kept blocks. */
record Events(BlockMatrix matrix, Adjacency adjacency, double typical) implements Kept {

  static Events of(BlockMatrix matrix) {
    double typical = Strength.typicalOf(matrix);
    return new Events(
        matrix,
        Adjacency.of(
            matrix, value -> Strength.base(value, typical), Adjacency.LongColumns.of(matrix)),
        typical);
  }

  Blocks<Links> byRow() {
    return adjacency.rows();
  }

  Blocks<Links> byColumn() {
    return adjacency.columns();
  }

  boolean hasCounts() {
    return matrix.values().deviation() > 0;
  }

  @Override
  public void close() {
    Kept.all(adjacency, matrix).close();
  }
}
