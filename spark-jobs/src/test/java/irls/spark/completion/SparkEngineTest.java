package irls.spark.completion;

import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;

import irls.core.completion.HmIrls;
import irls.core.completion.VariationalIrls;
import irls.core.completion.blocks.Blocks;
import irls.core.solve.Result;
import irls.spark.Fixtures;
import irls.spark.io.Boxed;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

class SparkEngineTest {
  private static final IndexedMatrix.Options ON_SPARK =
      new IndexedMatrix.Options(Engine.SPARK, 3, 2, Duplicates.MEAN, false, false);

  private final SparkSession spark = Fixtures.spark();
  private final JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

  private Dataset<Row> rankOne() {
    return spark.sql(
        "select id div 20 as row, id % 20 as column, (1d + id div 20) * (id % 20 - 7) as value from range(600)");
  }

  @Test
  void manyBlocksAreSummedAndExchangedInOrder() {
    List<Integer> numbers = IntStream.range(0, 40).boxed().toList();
    try (SparkEngine engine = new SparkEngine(context)) {
      Blocks<Integer> blocks = engine.fix(context.parallelize(numbers, 40).map(Boxed::new));

      assertThat(blocks.<String>sum(n -> "" + n, (a, b) -> a + ", " + b))
          .isEqualTo(numbers.toString().replaceAll("[\\[\\]]", ""));
      assertThat(blocks.exchange(2, n -> List.of(n, -1)).collect().get(0)).isEqualTo(numbers);
    }
  }

  @Test
  void aSampleThatNeverRepeatsAndARetriedTaskAreReadOnce() {
    UDF0<Boolean> fickle =
        () -> {
          if (TaskContext.get().attemptNumber() == 0 && TaskContext.getPartitionId() == 1) {
            throw new IllegalStateException("a task's first attempt fails");
          }
          return ThreadLocalRandom.current().nextInt(5) > 0;
        };
    Dataset<Row> sample =
        rankOne()
            .repartition(4)
            .filter(udf(fickle, DataTypes.BooleanType).asNondeterministic().apply());

    try (IndexedMatrix data = IndexedMatrix.of("sample", sample, ON_SPARK)) {
      Method.Fit fit =
          new HmIrlsMethod(HmIrls.ofRank(1))
              .fit(data, Method.Course.watchedBy(step -> {}))
              .estimate();

      assertThat(data.matrix().values().count()).isBetween(400L, 560L);
      assertThat(Score.of(fit.model(), rankOne()).rmse().orElseThrow()).isLessThan(1e-6);
    }
  }

  @Test
  void aModelTooLargeForTheDriverOutlivesItsFitOnTheExecutors() {
    Dataset<Row> table;
    try (SparkEngine engine = new SparkEngine(context)) {
      engine.outliveResults(1e12);
      Blocks<Integer> blocks = engine.fix(context.parallelize(List.of(1, 2), 2).map(Boxed::new));
      table =
          spark.createDataFrame(
              engine.flatten(blocks.map(n -> List.of(RowFactory.create(n)))),
              StructType.fromDDL("n int"));
    }
    assertThat(table.collectAsList()).containsExactly(RowFactory.create(1), RowFactory.create(2));
  }

  @Test
  void fewBlocksAreCachedDuringAFitAndNoneAfterIt() {
    Set<Integer> before = Set.copyOf(context.getPersistentRDDs().keySet());
    for (Method method :
        List.of(
            new HmIrlsMethod(HmIrls.ofRank(1).withRobust(true).withMaxIterations(30)),
            new VariationalMethod(
                VariationalIrls.ofRank(2).withTolerance(0).withMaxIterations(30), true))) {
      try (IndexedMatrix data = IndexedMatrix.of("planted", rankOne(), ON_SPARK)) {
        Result<Method.Fit> result = method.fit(data, Method.Course.watchedBy(step -> {}));

        assertThat(result.iterations()).isEqualTo(30);
        assertThat(Fixtures.ourBroadcasts()).isPositive();
        assertThat(context.getPersistentRDDs().keySet().stream().filter(id -> !before.contains(id)))
            .hasSizeBetween(1, 9);
      }
      assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(before);
    }
  }
}
