package irls.core.completion.blocks;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The engine for one JVM: blocks are computed side by side on the common fork-join pool. */
public final class ThreadBlocks<T> implements Blocks<T> {
  private final int count;
  private final IntFunction<T> block;

  private ThreadBlocks(int count, IntFunction<T> block) {
    this.count = count;
    this.block = block;
  }

  public static <T> Blocks<T> of(List<T> blocks) {
    return new ThreadBlocks<>(blocks.size(), blocks::get);
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public long roomForSums() {
    return count == 1 ? Long.MAX_VALUE : Runtime.getRuntime().maxMemory() / 16 / count;
  }

  @Override
  public <R> Blocks<R> map(Step<T, R> step) {
    return new ThreadBlocks<>(count, b -> step.apply(block.apply(b)));
  }

  @Override
  public <U, R> Blocks<R> zip(Blocks<U> other, Join<T, U, R> join) {
    IntFunction<U> partner = ((ThreadBlocks<U>) other).block;
    return new ThreadBlocks<>(count, b -> join.apply(block.apply(b), partner.apply(b)));
  }

  @Override
  public <M> Blocks<List<M>> exchange(int receivers, Step<T, List<M>> messages) {
    List<List<M>> sent = map(messages).collect();
    return new ThreadBlocks<>(receivers, b -> sent.stream().map(from -> from.get(b)).toList());
  }

  @Override
  public <R> R sum(Step<T, R> term, Merge<R> merge) {
    return map(term).collect().stream().reduce(merge).orElseThrow();
  }

  @Override
  public <U, R> R sum(Blocks<U> other, Join<T, U, R> term, Merge<R> merge) {
    return zip(other, term).sum(value -> value, merge);
  }

  @Override
  public List<T> collect() {
    return count == 1
        ? List.of(block.apply(0))
        : IntStream.range(0, count).parallel().mapToObj(block).toList();
  }

  @Override
  public Blocks<T> keep() {
    return of(collect());
  }

  @Override
  public void close() {}
}
