package irls.spark.completion;

import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.completion.blocks.Checkpoints;
import irls.spark.Fixtures;
import irls.spark.completion.evaluation.Scoreboard;
import irls.spark.completion.evaluation.TestSet;
import irls.spark.completion.evaluation.ValueScores;
import irls.spark.completion.index.IndexOptions;
import irls.spark.completion.model.CompletionModel;
import irls.spark.completion.model.ModelStore;
import irls.spark.io.Messages;
import irls.spark.io.input.EntrySource;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Output;
import irls.spark.io.result.Summary;
import irls.spark.io.result.TableFormat;
import irls.spark.session.Cluster;
import irls.spark.session.Engine;
import irls.spark.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class TrainingTest {
  @TempDir Path folder;
  private final SparkSession spark = Fixtures.spark();
  private final JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

  private Dataset<Row> rankOne() {
    return spark.sql(
        "select id div 20 as row, id % 20 as column, (1d + id div 20) * (id % 20 - 7) as value from range(600)");
  }

  private static Training on(
      Engine engine, String method, Map<String, String> settings, Dataset<Row> entries) {
    TrainingRequest request =
        new TrainingRequest(
            Optional.of(method),
            Settings.NONE,
            settings,
            0,
            new IndexOptions(engine, 3, Optional.empty()),
            Optional.empty(),
            name -> name);
    return Training.open(
        request.plan(),
        EntrySource.of("planted", entries),
        Cluster.of(entries.sparkSession()),
        Messages.NONE);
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

    try (Training training = on(Engine.SPARK, "hm-irls", Map.of("rank", "1"), sample)) {
      CompletionModel model = training.fit(Checkpoints.NONE).model();

      assertThat(training.data().matrix().values().count()).isBetween(400L, 560L);
      ObjectNode summary = Summary.of("test");
      Output output =
          new Output(
              Folder.at(folder.toString(), new Configuration()),
              TableFormat.PARQUET,
              summary,
              Messages.NONE);
      try (TestSet test =
          TestSet.of(model, EntrySource.of("test", rankOne()), Cluster.of(sample.sparkSession()))) {
        ValueScores.report(test, new Scoreboard(output, ""));
      }
      assertThat(summary.get("rmse").asDouble(1)).isLessThan(1e-6);
    }
  }

  @ParameterizedTest
  @CsvSource({"hm-irls, robust, true", "variational, rank, 2"})
  void fewBlocksAreCachedDuringAFitAndNoneAfterIt(String method, String setting, String value) {
    Set<Integer> before = Set.copyOf(context.getPersistentRDDs().keySet());
    Map<String, String> settings =
        new HashMap<>(Map.of("rank", "1", "max_iterations", "30", "tolerance", "0"));
    settings.put(setting, value);
    try (Training training = on(Engine.SPARK, method, settings, rankOne())) {
      assertThat(training.fit(Checkpoints.NONE).result().iterations()).isEqualTo(30);
      assertThat(Fixtures.ourBroadcasts()).isNotEmpty();
      assertThat(context.getPersistentRDDs().keySet().stream().filter(id -> !before.contains(id)))
          .hasSizeBetween(1, 14);
    }
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(before);
  }

  @Test
  void onThreadsSeveralCoresWriteALargeModel() {
    Dataset<Row> entries =
        spark.sql("select id div 12 as row, id % 12 as column, sin(id) as value from range(22000)");
    Folder model = Folder.at(folder.toString(), new Configuration());
    try (Training training =
        on(Engine.LOCAL, "variational", Map.of("rank", "600", "max_iterations", "1"), entries)) {
      ModelStore.save(training.fit(Checkpoints.NONE).model(), model);
    }

    assertThat(model.child("rows").names())
        .filteredOn(name -> name.endsWith(".parquet"))
        .hasSize(Math.min(2, Runtime.getRuntime().availableProcessors()));
    assertThat(spark.read().parquet(folder + "/rows").count()).isEqualTo(1834);
  }
}
