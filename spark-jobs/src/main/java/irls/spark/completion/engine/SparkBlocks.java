package irls.spark.completion.engine;

import irls.core.completion.blocks.Blocks;
import irls.spark.io.Boxed;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * The engine for Spark: an RDD with one block in each partition.
 *
 * <p>A function that derives blocks is broadcast, since every later task would otherwise carry it,
 * with all it has captured, in its lineage. A function that is only summed travels with its tasks.
 *
 * @param depth the length of the lineage
 */
record SparkBlocks<T>(SparkEngine engine, JavaRDD<Boxed<T>> rdd, int depth) implements Blocks<T> {
  /** Kept blocks deeper than this are checkpointed: Spark serialises lineage by recursion. */
  private static final int MAX_DEPTH = 48;

  /** The most partial sums that one task, or the driver, adds up. */
  private static final int FAN_IN = 16;

  @Override
  public int count() {
    return rdd.getNumPartitions();
  }

  @Override
  public <R> Blocks<R> map(Step<T, R> step) {
    Broadcast<Boxed<Step<T, R>>> shared = engine.share(step);
    return new SparkBlocks<>(
        engine, mapped(block -> shared.value().value().apply(block)), depth + 1);
  }

  @Override
  public <U, R> Blocks<R> zip(Blocks<U> other, Join<T, U, R> join) {
    Broadcast<Boxed<Join<T, U, R>>> shared = engine.share(join);
    return new SparkBlocks<>(
        engine,
        zipped(other, (mine, theirs) -> shared.value().value().apply(mine, theirs)),
        Math.max(depth, ((SparkBlocks<U>) other).depth) + 1);
  }

  @Override
  public <M> Blocks<List<M>> exchange(int receivers, Step<T, List<M>> messages) {
    JavaRDD<Tuple2<Integer, Tuple2<Integer, Boxed<M>>>> addressed =
        rdd.mapPartitionsWithIndex(
            (sender, blocks) -> {
              List<M> sent = messages.apply(only(blocks));
              return IntStream.range(0, receivers)
                  .mapToObj(to -> new Tuple2<>(to, new Tuple2<>(sender, new Boxed<>(sent.get(to)))))
                  .iterator();
            },
            false);
    return new SparkBlocks<>(engine, deliver(addressed, receivers), depth + 3);
  }

  @Override
  public <R> R sum(Step<T, R> term, Merge<R> merge) {
    return addUp(mapped(term), merge);
  }

  @Override
  public <U, R> R sum(Blocks<U> other, Join<T, U, R> term, Merge<R> merge) {
    return addUp(zipped(other, term), merge);
  }

  @Override
  public List<T> collect() {
    return rdd.collect().stream().map(Boxed::value).toList();
  }

  @Override
  public Blocks<T> keep() {
    boolean cut = depth > MAX_DEPTH;
    return new SparkBlocks<>(engine, engine.cache(rdd, cut), cut ? 0 : depth);
  }

  @Override
  public Blocks<T> fix() {
    return engine.fix(rdd);
  }

  @Override
  public void release() {
    engine.release(rdd);
  }

  private <R> JavaRDD<Boxed<R>> mapped(Step<T, R> step) {
    return rdd.map(block -> new Boxed<>(step.apply(block.value())));
  }

  private <U, R> JavaRDD<Boxed<R>> zipped(Blocks<U> other, Join<T, U, R> join) {
    return rdd.zipPartitions(
        ((SparkBlocks<U>) other).rdd,
        (mine, theirs) -> List.of(new Boxed<>(join.apply(only(mine), only(theirs)))).iterator());
  }

  /** Adds neighbours on the executors until few enough sums are left for the driver. */
  private static <R> R addUp(JavaRDD<Boxed<R>> terms, Merge<R> merge) {
    if (terms.getNumPartitions() <= FAN_IN) {
      return terms.collect().stream().map(Boxed::value).reduce(merge).orElseThrow();
    }
    JavaRDD<Tuple2<Integer, Tuple2<Integer, Boxed<R>>>> addressed =
        terms.mapPartitionsWithIndex(
            (sender, term) ->
                List.of(
                        new Tuple2<>(
                            sender / FAN_IN, new Tuple2<>(sender, new Boxed<>(only(term)))))
                    .iterator(),
            false);
    return addUp(
        deliver(addressed, (terms.getNumPartitions() + FAN_IN - 1) / FAN_IN)
            .map(group -> new Boxed<>(group.value().stream().reduce(merge).orElseThrow())),
        merge);
  }

  /** Shuffles (receiver, (sender, message)), and orders each receiver's messages by sender. */
  private static <M> JavaRDD<Boxed<List<M>>> deliver(
      JavaRDD<Tuple2<Integer, Tuple2<Integer, Boxed<M>>>> addressed, int receivers) {
    return JavaPairRDD.fromJavaRDD(addressed)
        .partitionBy(new HashPartitioner(receivers))
        .mapPartitions(
            arrivals -> {
              Map<Integer, M> bySender = new TreeMap<>();
              arrivals.forEachRemaining(
                  each -> bySender.put(each._2()._1(), each._2()._2().value()));
              return List.of(new Boxed<List<M>>(new ArrayList<>(bySender.values()))).iterator();
            });
  }

  /** Reading to the end lets Spark release its lock on a cached block. */
  private static <T> T only(Iterator<Boxed<T>> partition) {
    T value = partition.next().value();
    if (partition.hasNext()) {
      throw new IllegalStateException("a partition holds more than one block");
    }
    return value;
  }
}
