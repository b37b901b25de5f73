package irls.spark.study;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.lang.ref.Reference;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class SparkDispatcherTest {
  @Test
  void closingFreesTheCatalogOnTheDriverToo() throws InterruptedException {
    Study study =
        StudyFileTest.parse(
            "s.yaml",
            "{trials: 2, problem: {kind: gaussian, rows: 8, sparsity: 2, measurements: 6}, solvers: [omp]}");
    SparkDispatcher dispatcher =
        new SparkDispatcher(
            JavaSparkContext.fromSparkContext(Fixtures.spark().sparkContext()), study);
    assertThat(Fixtures.ourBroadcasts()).isNotEmpty();

    dispatcher.close();

    try {
      Fixtures.assertNoBroadcastRemains();
    } finally {
      // Otherwise a garbage collection could free the broadcast in its place.
      Reference.reachabilityFence(dispatcher);
    }
  }
}
