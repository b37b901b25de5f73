package irls.benchmarks;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_set;

import irls.core.completion.TopScores;
import irls.core.completion.ranking.ListQuality;
import irls.core.linalg.Backend;
import irls.core.linalg.Matrix;
import irls.spark.completion.evaluation.ListScores;
import irls.spark.io.Frames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.recommendation.ALS;
import org.apache.spark.ml.recommendation.ALSModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** MLlib's ALS on implicit feedback, in a process of its own. */
record ImplicitAls(Dataset<Row> train, int blocks) {
  static final int RANK = 64;
  static final int ITERATIONS = 10;

  private static final int TRIAL_ITERATIONS = 3;

  private record Weights(double alpha, double reg) {}

  /**
   * Takes the data, the blocks, the model's folder, and then "ALPHA REG ITERATIONS" to fit, or the
   * NDCG to tune for.
   */
  public static void main(String[] arguments) throws IOException {
    Backend.blas(); // gives ALS the BLAS that this JVM was started for
    SparkSession spark = Sessions.start();
    Data data = new Data(Path.of(arguments[0]));
    ImplicitAls als =
        new ImplicitAls(Sessions.read(spark, data.train()), Integer.parseInt(arguments[1]));
    double[] numbers = Stream.of(arguments).skip(3).mapToDouble(Double::parseDouble).toArray();
    if (numbers.length == 1) {
      als.tune(Sessions.cached(spark, data.test()), numbers[0]);
    } else {
      als.fit(new Weights(numbers[0], numbers[1]), (int) numbers[2])
          .write()
          .overwrite()
          .save(arguments[2]);
    }
    spark.stop();
  }

  /** Reports the best of a few settings, and the fewest iterations with which it reaches a goal. */
  private void tune(Dataset<Row> test, double goal) {
    train.cache();
    Map<Weights, Double> tried = new LinkedHashMap<>();
    Stream.of(new Weights(40, 0.1), new Weights(40, 0.5), new Weights(40, 2), new Weights(100, 2))
        .forEach(setting -> tried.put(setting, ndcg(fit(setting, TRIAL_ITERATIONS), test)));
    Weights best = Collections.max(tried.keySet(), Comparator.comparing(tried::get));
    int iterations = 0;
    double reached = 0;
    while (reached < goal && iterations < ITERATIONS) {
      reached =
          ++iterations == TRIAL_ITERATIONS ? tried.get(best) : ndcg(fit(best, iterations), test);
    }
    Figures.report("best", ndcg(fit(best, ITERATIONS), test));
    Figures.report("alpha", best.alpha());
    Figures.report("reg", best.reg());
    Figures.report("iterations", iterations);
    Figures.report("ndcg", reached);
  }

  private ALSModel fit(Weights setting, int iterations) {
    return new ALS()
        .setImplicitPrefs(true)
        .setRank(RANK)
        .setAlpha(setting.alpha())
        .setRegParam(setting.reg())
        .setMaxIter(iterations)
        .setNumBlocks(blocks)
        .setCheckpointInterval(-1)
        .fit(train);
  }

  /** ALS's own lists cannot leave out what was seen, so its factors are ranked here. */
  private double ndcg(ALSModel model, Dataset<Row> test) {
    List<Row> items =
        model.itemFactors().selectExpr("id", "cast(features as array<double>)").collectAsList();
    List<Row> users =
        model
            .userFactors()
            .selectExpr("id", "cast(features as array<double>)")
            .join(byUser(train), "id")
            .join(byUser(test), "id")
            .collectAsList();
    List<Set<Integer>> seen =
        users.stream().map(user -> Set.copyOf(user.<Integer>getList(2))).toList();
    List<TopScores> lists =
        TopScores.of(
            factors(users),
            factors(items),
            ListScores.USUAL_TOP,
            (q, c) -> !seen.get(q).contains(items.get(c).getInt(0)));
    return IntStream.range(0, users.size())
        .mapToObj(
            q -> {
              List<Integer> wanted = users.get(q).getList(3);
              TopScores list = lists.get(q);
              return ListQuality.of(
                  list.size(),
                  at -> wanted.contains(items.get(list.candidate(at)).getInt(0)),
                  wanted.size(),
                  ListScores.USUAL_TOP);
            })
        .reduce(ListQuality.NONE, ListQuality::plus)
        .mean()
        .ndcg();
  }

  private static Dataset<Row> byUser(Dataset<Row> events) {
    return events.groupBy(col("user").as("id")).agg(collect_set("item"));
  }

  private static Matrix factors(List<Row> members) {
    return Matrix.of(
        members.stream().map(member -> Frames.doubles(member, 1)).toArray(double[][]::new));
  }
}
