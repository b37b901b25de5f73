package irls.benchmarks;

import irls.spark.ml.MatrixCompletion;
import irls.spark.ml.MatrixCompletionModel;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * {@link MatrixCompletion} on the Spark engine as a contender, within a heap of so many gigabytes.
 */
record Ours(Path data, String method, int rank, int heap) {
  /** Times fits of at most so many iterations, and reports {@code rmse} and {@code iterations}. */
  Figures fit(int iterations, int repeats) {
    return run("fit", iterations, repeats);
  }

  /** Times hm-irls down to a tolerance, and reports {@code pass}, the seconds of one pass, too. */
  Figures fitTo(double tolerance, int repeats) {
    return run("tolerance", tolerance, repeats);
  }

  /** Returns the fewest iterations that reach a test RMSE. */
  int iterationsFor(double rmse) {
    return (int) run("reach", rmse, 0).median("iterations");
  }

  Figures recommend(int top, int repeats) {
    return run("recommend", top, repeats);
  }

  private Figures run(String task, Object amount, int repeats) {
    return Processes.java(
        "-Xmx" + heap + "g", Ours.class, data, method, rank, task, amount, repeats);
  }

  public static void main(String[] arguments) {
    SparkSession spark = Sessions.start(Sessions.TWO_CORES);
    Dataset<Row> train = Sessions.cached(spark, Path.of(arguments[0], "train"));
    Dataset<Row> test = spark.read().parquet(arguments[0] + "/test");
    MatrixCompletion completion =
        new MatrixCompletion()
            .setEngine("spark")
            .setMethod(arguments[1])
            .setRank(Integer.parseInt(arguments[2]));
    double amount = Double.parseDouble(arguments[4]);
    int repeats = Integer.parseInt(arguments[5]);
    switch (arguments[3]) {
      case "reach" -> {
        int iterations = 1;
        while (rmse(completion.setMaxIter(iterations).fit(train).transform(test)) > amount) {
          if (++iterations > 30) {
            throw new IllegalStateException("the RMSE " + amount + " is not reached");
          }
        }
        Figures.report("iterations", iterations);
      }
      case "recommend" -> {
        MatrixCompletionModel model = completion.setMaxIter(3).fit(train);
        Figures.time(repeats, () -> consume(model.recommendForAllUsers((int) amount)));
      }
      default -> {
        MatrixCompletion limited =
            arguments[3].equals("fit")
                ? completion.setMaxIter((int) amount)
                : completion.setTol(amount);
        AtomicReference<MatrixCompletionModel> model = new AtomicReference<>();
        Figures.time(repeats, () -> model.set(limited.fit(train)));
        Figures.report("rmse", rmse(model.get().transform(test)));
        Figures.report("iterations", model.get().summary().totalIterations());
        Figures.report("pass", model.get().summary().secondsPerPass());
      }
    }
    spark.stop();
  }

  static double rmse(Dataset<Row> predicted) {
    return new RegressionEvaluator().setLabelCol("rating").evaluate(predicted);
  }

  static void consume(Dataset<Row> table) {
    table.write().format("noop").mode("overwrite").save();
  }
}
