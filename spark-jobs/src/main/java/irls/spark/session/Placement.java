package irls.spark.session;

import irls.spark.io.rows.Pieces;
import java.util.List;
import java.util.Optional;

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
