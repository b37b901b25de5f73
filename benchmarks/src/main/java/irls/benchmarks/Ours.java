package irls.benchmarks;

import irls.benchmarks.Race.Contender;
import irls.spark.ml.MatrixCompletion;
import irls.spark.ml.MatrixCompletionModel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The irls contenders: its commands, and the Spark ML estimator for timings in a warm JVM. */
final class Ours {
  private enum Task {
    WARM,
    RECOMMEND
  }

  private static final int MAX_SWEEPS = 30;

  private Ours() {}

  /**
   * Runs a small command, so that the launcher builds its class archive before anything is timed.
   */
  static void prepare() {
    Processes.run(complete(Data.ratings(400, 300, 20_000), "").command());
  }

  static Contender complete(Data data, String name, Object... options) {
    return new Contender(
        name, Processes.irls(ArrayUtils.insert(0, options, "complete", data.train())));
  }

  /** Returns {@code complete} on the Spark engine, under {@code spark-submit}. */
  static Contender submitted(Data data, String name, Object... options) {
    Path output = Processes.SCRATCH.resolve("complete");
    return new Contender(
        name,
        Processes.submit(
            List.of(),
            ArrayUtils.insert(
                0,
                options,
                "complete",
                data.train(),
                "--engine",
                "spark",
                "--overwrite",
                "--output",
                output)));
  }

  /** Runs {@code complete} with the test set, and returns the RMSE. */
  static double rmse(Data data, Object... options) {
    Processes.run(complete(data, "", ArrayUtils.addAll(options, "--test", data.test())).command());
    return Processes.lastFigure("complete", "test_rmse");
  }

  /** Returns the fewest sweeps of {@code variational} that reach a test RMSE. */
  static int sweepsFor(Data data, double rmse, int rank) {
    return IntStream.rangeClosed(1, MAX_SWEEPS)
        .filter(sweeps -> rmse(data, "--rank", rank, "--max-iterations", sweeps) <= rmse)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("the RMSE " + rmse + " is not reached"));
  }

  static Contender warmFits(Data data, int sweeps, int repeats) {
    return new Contender(
        "the estimator on the Spark engine",
        Processes.java(Ours.class, Task.WARM, data.folder(), sweeps, repeats));
  }

  /** Times the lists of the last {@link #complete}. */
  static Contender warmLists(int repeats) {
    return new Contender(
        "recommendForAllUsers of our model",
        Processes.java(
            Ours.class,
            Task.RECOMMEND,
            Processes.SCRATCH.resolve("complete"),
            RatingSuites.TOP,
            repeats));
  }

  /** Takes the task, a folder, the task's amount and the repeats. */
  public static void main(String[] arguments) {
    SparkSession spark = Sessions.start();
    Data data = new Data(Path.of(arguments[1]));
    double amount = Double.parseDouble(arguments[2]);
    int repeats = Integer.parseInt(arguments[3]);
    switch (Task.valueOf(arguments[0])) {
      case WARM -> {
        Dataset<Row> train = Sessions.cached(spark, data.train());
        Figures.time(
            repeats,
            () -> new MatrixCompletion().setEngine("spark").setMaxIter((int) amount).fit(train));
      }
      case RECOMMEND -> {
        MatrixCompletionModel model = MatrixCompletionModel.load(arguments[1]);
        Figures.time(repeats, () -> Sessions.consume(model.recommendForAllUsers((int) amount)));
      }
    }
    spark.stop();
  }
}
