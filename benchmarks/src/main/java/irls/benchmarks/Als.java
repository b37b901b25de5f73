package irls.benchmarks;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.nanvl;

import irls.core.linalg.Backend;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.ml.recommendation.ALS;
import org.apache.spark.ml.recommendation.ALSModel;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** MLlib's ALS as a contender, on one BLAS and with so many blocks. */
record Als(Path data, String blas, int blocks) {
  private static final int PROBE_ITERATIONS = 2;

  /**
   * Tries netlib's Java BLAS and OpenBLAS with few and with the default blocks, on short warm fits.
   */
  static Als fastest(Path data, int rank) {
    record Tried(Als als, double seconds) {}
    List<Tried> tried =
        List.of("java", "openblas").stream()
            .flatMap(
                blas -> {
                  Figures probe =
                      Processes.java(
                          "-Xmx8g -Xss16m -Dirls.blas=" + blas,
                          Als.class,
                          data,
                          "probe",
                          rank,
                          2,
                          2,
                          10);
                  return List.of(
                      new Tried(new Als(data, blas, 2), probe.all("seconds")[1]),
                      new Tried(new Als(data, blas, 10), probe.all("seconds")[2]))
                      .stream();
                })
            .toList();
    tried.forEach(
        each ->
            Figures.print(
                "  %-58s %7.2f s",
                each.als + ", " + PROBE_ITERATIONS + " iterations", each.seconds));
    return tried.stream().min(Comparator.comparingDouble(Tried::seconds)).orElseThrow().als;
  }

  /** Times fits, and reports the test RMSE of the last as {@code rmse}. */
  Figures fit(int rank, int iterations, double regularisation, boolean centred, int repeats) {
    return Processes.java(
        "-Xmx8g -Xss16m -Dirls.blas=" + blas,
        Als.class,
        data,
        "fit",
        rank,
        blocks,
        iterations,
        regularisation,
        centred,
        repeats);
  }

  Figures recommend(int rank, int top, int repeats) {
    return Processes.java(
        "-Xmx8g -Xss16m -Dirls.blas=" + blas,
        Als.class,
        data,
        "recommend",
        rank,
        blocks,
        top,
        repeats);
  }

  @Override
  public String toString() {
    return "ALS, " + blas + " BLAS, " + blocks + " blocks";
  }

  public static void main(String[] arguments) {
    Backend.blas(); // gives ALS the BLAS that this JVM was started for
    SparkSession spark = Sessions.start(Sessions.TWO_CORES);
    Dataset<Row> train = Sessions.cached(spark, Path.of(arguments[0], "train"));
    ALS als =
        new ALS()
            .setRank(Integer.parseInt(arguments[2]))
            .setNumBlocks(Integer.parseInt(arguments[3]));
    switch (arguments[1]) {
      case "probe" -> {
        for (String blocks : List.of(arguments).subList(3, arguments.length)) {
          Figures.time(
              1,
              () ->
                  als.setMaxIter(PROBE_ITERATIONS)
                      .setNumBlocks(Integer.parseInt(blocks))
                      .fit(train));
        }
      }
      case "recommend" -> {
        ALSModel model = als.setMaxIter(1).fit(train);
        Figures.time(
            Integer.parseInt(arguments[5]),
            () -> Ours.consume(model.recommendForAllUsers(Integer.parseInt(arguments[4]))));
      }
      default -> {
        int iterations = Integer.parseInt(arguments[4]);
        als.setMaxIter(iterations)
            .setRegParam(Double.parseDouble(arguments[5]))
            .setCheckpointInterval(iterations > 20 ? 20 : -1);
        fit(
            als,
            train,
            spark.read().parquet(arguments[0] + "/test"),
            Boolean.parseBoolean(arguments[6]),
            Integer.parseInt(arguments[7]));
      }
    }
    spark.stop();
  }

  /** An unseen id gets the mean, and predictions are clipped to the training range. */
  private static void fit(
      ALS als, Dataset<Row> train, Dataset<Row> test, boolean centred, int repeats) {
    Row range = train.agg(avg("rating"), min("rating"), max("rating")).first();
    double offset = centred ? range.getDouble(0) : 0;
    AtomicReference<ALSModel> model = new AtomicReference<>();
    Figures.time(
        repeats, () -> model.set(als.fit(train.withColumn("rating", col("rating").minus(offset)))));
    Column predicted = nanvl(col("prediction").plus(offset), lit(range.get(0)));
    Figures.report(
        "rmse",
        Ours.rmse(
            model
                .get()
                .transform(test)
                .withColumn(
                    "prediction",
                    greatest(lit(range.get(1)), least(lit(range.get(2)), predicted)))));
  }
}
