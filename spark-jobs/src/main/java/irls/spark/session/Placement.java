package irls.spark.session;

import irls.spark.io.rows.Pieces;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkContext;

/**
 * Chooses between the driver's threads and Spark. Work stays on the threads if what it would hold
 * fits in three quarters of the heap, with these exceptions:
 *
 * <ul>
 *   <li>Spark reads the files and makes the tables if the user has named a master, if the executors
 *       are other processes, or if only Spark can read one of the inputs.
 *   <li>Executors in other processes take a fit of more than 20 million entries.
 *   <li>{@code --engine} decides where a fit runs.
 * </ul>
 */
public record Placement(Cluster cluster) {
  private static final double HEAP_SHARE = 0.75;

  /** Beyond this, other machines are worth the cost of their jobs. */
  private static final long MOST_LOCAL_ENTRIES = 20_000_000;

  /** The memory for each byte of a file, as rows of objects and as arrays of entries. */
  private static final double AS_ROWS = 75;

  private static final double AS_ENTRIES = 10;

  /** Spark sets this much of a heap aside before it sizes its cache. */
  private static final double SPARK_RESERVE = 300 << 20;

  /**
   * The heap of one JVM, and the number of tasks that share it.
   *
   * @param cache the bytes of it that Spark may fill with cached blocks
   * @param isRemote whether it is that of an executor in another process
   */
  public record Heap(double bytes, double cache, int tasks, boolean isRemote) {}

  /** Returns whether threads make a job's tables. An input that only Spark can read is empty. */
  public boolean streams(List<Optional<Pieces>> inputs) {
    return inputs.stream().allMatch(Optional::isPresent)
        && reads(AS_ROWS, inputs.stream().map(Optional::get).toList());
  }

  public boolean streams(Optional<Pieces> input) {
    return streams(List.of(input));
  }

  /** Returns whether threads read the entries of a fit. */
  public boolean indexes(Engine asked, Pieces entries) {
    return asked != Engine.SPARK && reads(AS_ENTRIES, List.of(entries));
  }

  /** Returns where a fit runs that would hold so many bytes. */
  public Engine fit(Engine asked, double bytes, long entries) {
    if (asked != Engine.AUTO) {
      return asked;
    }
    return fits(bytes) && (cluster.remote().isEmpty() || entries <= MOST_LOCAL_ENTRIES)
        ? Engine.LOCAL
        : Engine.SPARK;
  }

  /** Returns whether the trials of a study run on threads. They hold little. */
  public boolean runsTrials() {
    return cluster.chosen().isEmpty();
  }

  public int cores(Engine engine) {
    return engine == Engine.LOCAL && cluster.remote().isPresent()
        ? Runtime.getRuntime().availableProcessors()
        : cluster.cores();
  }

  /** Returns the heap in which an engine's tasks run. */
  public Heap heap(Engine engine) {
    Runtime own = Runtime.getRuntime();
    if (engine == Engine.LOCAL) {
      return new Heap((double) own.maxMemory(), 0, own.availableProcessors(), false);
    }
    SparkContext spark = cluster.session().sparkContext();
    boolean isRemote = !spark.isLocal();
    double bytes = isRemote ? 0x1p20 * spark.executorMemory() : (double) own.maxMemory();
    double cache = spark.conf().getDouble("spark.memory.fraction", 0.6) * (bytes - SPARK_RESERVE);
    int cores = isRemote ? spark.conf().getInt("spark.executor.cores", 1) : cluster.cores();
    int tasks = Math.max(1, cores / spark.conf().getInt("spark.task.cpus", 1));
    return new Heap(bytes, cache, tasks, isRemote);
  }

  /** Returns the least heap in which threads are given so many bytes. */
  public static double heapFor(double bytes) {
    return bytes / HEAP_SHARE;
  }

  /** Returns whether the driver can hold so many bytes. */
  public static boolean fits(double bytes) {
    return bytes <= room();
  }

  private static double room() {
    return HEAP_SHARE * Runtime.getRuntime().maxMemory();
  }

  /** The files are measured last, since that unpacks the compressed ones. */
  private boolean reads(double memoryPerByte, List<Pieces> inputs) {
    long limit = (long) (room() / memoryPerByte);
    return !cluster.hasNamedMaster()
        && cluster.remote().isEmpty()
        && inputs.stream().mapToLong(Pieces::bytes).sum() <= limit
        && inputs.stream().mapToLong(input -> input.measure().bytesUpTo(limit)).sum() <= limit;
  }
}
