package irls.core.completion.blocks;

import irls.core.linalg.Matrix;
import java.util.List;
import java.util.Map;

/**
 * The {@link ShortSide} on the executors. A pass is two shuffles, and nothing of its size reaches
 * the driver.
 */
record SpreadSide(BlockMatrix matrix, Adjacency adjacency) implements ShortSide {
  static SpreadSide of(BlockMatrix matrix) {
    return new SpreadSide(matrix, Adjacency.withEntriesByRow(matrix));
  }

  @Override
  public ShortSide with(BlockMatrix other) {
    return of(other);
  }

  @Override
  public boolean isShared() {
    return false;
  }

  @Override
  public Blocks<SparseRows> entries() {
    return adjacency.rows().map(Links::entries);
  }

  @Override
  public Blocks<int[]> ranges() {
    return adjacency
        .columns()
        .map(links -> new int[] {links.first(), links.first() + links.members()});
  }

  @Override
  public <S, R> Blocks<R> toRows(Blocks<S> state, Blocks<Matrix> array, Work<S, R> work) {
    return adjacency
        .rows()
        .zip(state, Map::entry)
        .zip(
            Exchange.send(adjacency.columns(), array),
            (own, partners) -> work.apply(own.getKey().entries(), own.getValue(), partners));
  }

  @Override
  public <S> Blocks<Matrix> pass(Blocks<S> state, Blocks<Matrix> array, Work<S, Matrix> work) {
    return Exchange.sendBack(adjacency, toRows(state, array, work));
  }

  @Override
  public <S, T> Blocks<Sums<T>> pass(
      Blocks<S> state, Blocks<Matrix> array, Work<S, Sums<T>> work, Blocks.Merge<T> merge) {
    Blocks<List<Sums<T>>> received =
        adjacency
            .rows()
            .zip(
                toRows(state, array, work),
                (links, found) ->
                    Exchange.cut(links, found.columns()).stream()
                        .map(part -> new Sums<>(part, found.total()))
                        .toList())
            .exchange(adjacency.columns().count(), messages -> messages);
    return adjacency
        .columns()
        .zip(
            received,
            (links, parts) ->
                new Sums<>(
                    Exchange.addUp(links, parts.stream().map(Sums::columns).toList()),
                    parts.stream().map(Sums::total).reduce(merge).orElseThrow()));
  }

  @Override
  public Blocks<Matrix> inBlocks(Blocks<Matrix> array) {
    return array;
  }

  @Override
  public Blocks<Matrix> fromBlocks(Blocks<Matrix> blocks) {
    return blocks;
  }

  @Override
  public void release() {
    adjacency.release();
  }
}
