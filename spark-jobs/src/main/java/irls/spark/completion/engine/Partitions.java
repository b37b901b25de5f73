package irls.spark.completion.engine;

import irls.core.completion.blocks.Blocks;
import irls.spark.io.Boxed;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Function1;
import scala.Function2;
import scala.collection.Iterator;
import scala.collection.Iterator$;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/**
 * The most frequent operations on an RDD with one block in each partition. They use Spark's Scala
 * API. Its Java API wraps each function in a Scala closure, for which the driver parses a whole
 * class file, and that is much of a small job's time.
 */
final class Partitions {
  @FunctionalInterface
  private interface OfOne<A, R> extends Function1<A, R>, Serializable {}

  @FunctionalInterface
  private interface OfTwo<A, B, R> extends Function2<A, B, R>, Serializable {}

  private Partitions() {}

  static <T, R> JavaRDD<Boxed<R>> map(JavaRDD<Boxed<T>> rdd, Blocks.Step<T, R> step) {
    OfOne<Boxed<T>, Boxed<R>> task = block -> new Boxed<>(step.apply(block.value()));
    return rdd.rdd().map(task, anyClass()).toJavaRDD();
  }

  static <T, U, R> JavaRDD<Boxed<R>> zip(
      JavaRDD<Boxed<T>> rdd, JavaRDD<Boxed<U>> other, Blocks.Join<T, U, R> join) {
    OfTwo<Iterator<Boxed<T>>, Iterator<Boxed<U>>, Iterator<Boxed<R>>> task =
        (mine, theirs) ->
            Iterator$.MODULE$.single(new Boxed<>(join.apply(only(mine), only(theirs))));
    return rdd.rdd().zipPartitions(other.rdd(), task, anyClass(), anyClass()).toJavaRDD();
  }

  @SuppressWarnings("unchecked") // Scala's array has no type in Java
  static <T> List<T> collect(JavaRDD<Boxed<T>> rdd) {
    OfTwo<TaskContext, Iterator<Boxed<T>>, Boxed<T>> task =
        (context, blocks) -> new Boxed<>(only(blocks));
    return Stream.of((Object[]) rdd.context().runJob(rdd.rdd(), task, anyClass()))
        .map(block -> ((Boxed<T>) block).value())
        .toList();
  }

  static <T> T only(java.util.Iterator<Boxed<T>> partition) {
    return only(partition.next(), partition.hasNext());
  }

  private static <T> T only(Iterator<Boxed<T>> partition) {
    return only(partition.next(), partition.hasNext());
  }

  /** Reading to the end lets Spark release its lock on a cached block. */
  private static <T> T only(Boxed<T> first, boolean hasMore) {
    if (hasMore) {
      throw new IllegalStateException("a partition holds more than one block");
    }
    return first.value();
  }

  private static <T> ClassTag<T> anyClass() {
    return ClassTag$.MODULE$.apply(Object.class);
  }
}
