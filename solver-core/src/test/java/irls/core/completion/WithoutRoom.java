package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import java.util.List;

/** Blocks whose driver has no room for sums, so that hm-irls keeps both sides in their blocks. */
record WithoutRoom<T>(Blocks<T> blocks) implements Blocks<T> {
  static BlockMatrix of(BlockMatrix matrix) {
    return new BlockMatrix(
        matrix.rows(),
        matrix.columns(),
        new WithoutRoom<>(matrix.blocks()),
        matrix.values(),
        matrix.weights(),
        matrix.duplicates());
  }

  @Override
  public long roomForSums() {
    return 0;
  }

  @Override
  public int count() {
    return blocks.count();
  }

  @Override
  public <R> Blocks<R> map(Step<T, R> step) {
    return blocks.map(step);
  }

  @Override
  public <U, R> Blocks<R> zip(Blocks<U> other, Join<T, U, R> join) {
    return blocks.zip(other, join);
  }

  @Override
  public <M> Blocks<List<M>> exchange(int receivers, Step<T, List<M>> messages) {
    return blocks.exchange(receivers, messages);
  }

  @Override
  public <R> R sum(Step<T, R> term, Merge<R> merge) {
    return blocks.sum(term, merge);
  }

  @Override
  public <U, R> R sum(Blocks<U> other, Join<T, U, R> term, Merge<R> merge) {
    return blocks.sum(other, term, merge);
  }

  @Override
  public List<T> collect() {
    return blocks.collect();
  }

  @Override
  public Blocks<T> keep() {
    return blocks.keep();
  }

  @Override
  public void close() {
    blocks.close();
  }
}
