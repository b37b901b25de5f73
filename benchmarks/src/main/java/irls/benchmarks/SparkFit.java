package irls.benchmarks;

import irls.core.completion.VariationalIrls;
import irls.core.linalg.Backend;
import irls.spark.completion.Duplicates;
import irls.spark.completion.Engine;
import irls.spark.completion.IndexedMatrix;
import irls.spark.completion.Method;
import irls.spark.completion.VariationalMethod;
import org.apache.spark.ml.recommendation.ALS;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One contender's JVM. Each fit starts from the same cached table and ends with factors cached. */
final class SparkFit {
  private SparkFit() {}

  /** Takes the file, the master, the rank, the repeats, and ALS's number of blocks or 0 for us. */
  public static void main(String[] arguments) {
    Backend.blas(); // gives ALS the BLAS that this JVM was started for
    SparkSession spark =
        SparkSession.builder().master(arguments[1]).config("spark.ui.enabled", false).getOrCreate();
    spark.sparkContext().setLogLevel("ERROR");
    Dataset<Row> ratings =
        spark
            .read()
            .option("header", true)
            .schema("row int, column int, value double")
            .csv(arguments[0])
            .repartition(spark.sparkContext().defaultParallelism())
            .cache();
    ratings.count();
    int rank = Integer.parseInt(arguments[2]);
    int blocks = Integer.parseInt(arguments[4]);
    for (int repeat = 0; repeat < Integer.parseInt(arguments[3]); repeat++) {
      Timings.report(
          blocks == 0 ? () -> variational(ratings, rank) : () -> als(ratings, rank, blocks));
    }
    spark.stop();
  }

  private static void variational(Dataset<Row> ratings, int rank) {
    IndexedMatrix.Options options =
        new IndexedMatrix.Options(Engine.SPARK, 0, rank, Duplicates.MEAN, false, false);
    try (IndexedMatrix data = IndexedMatrix.of("ratings", ratings, options)) {
      new VariationalMethod(VariationalIrls.ofRank(rank), true)
          .fit(data, Method.Course.watchedBy(step -> {}));
    }
  }

  private static void als(Dataset<Row> ratings, int rank, int blocks) {
    new ALS()
        .setUserCol("row")
        .setItemCol("column")
        .setRatingCol("value")
        .setRank(rank)
        .setMaxIter(10)
        .setNumBlocks(blocks)
        .fit(ratings);
  }
}
