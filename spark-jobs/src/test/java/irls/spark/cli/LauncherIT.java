package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import irls.spark.Fixtures;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  private static final Path TRAIN = Fixtures.ROOT.resolve("data/generated-ratings.csv");
  private static final Path TEST = Fixtures.ROOT.resolve("data/generated-ratings-test.csv");

  @TempDir Path folder;

  private JsonNode summary(String result) throws Exception {
    return new ObjectMapper().readTree(folder.resolve(result).resolve("summary.json").toFile());
  }

  @Test
  void threadsAndExecutorProcessesAgreeAndKeepSparksLogOut() throws Exception {
    Launcher threads =
        Launcher.run(0, folder, "complete", TRAIN, "--test", TEST, "--output", "threads");
    Launcher.run(
        0,
        folder,
        "complete",
        TRAIN,
        "--test",
        TEST,
        "--output",
        "executors",
        "--engine",
        "spark",
        "--master",
        "local-cluster[2,1,1024]",
        "--conf",
        "spark.serializer=org.apache.spark.serializer.KryoSerializer");

    assertThat(threads.out()).contains("Test RMSE");
    assertThat(threads.err()).contains("iteration").doesNotContain("WARN", "INFO", "Spark");
    assertThat(summary("threads").get("kernels").asText()).isEqualTo("vector");
    assertThat(summary("executors").get("test_rmse").doubleValue())
        .isPositive()
        .isCloseTo(summary("threads").get("test_rmse").doubleValue(), within(1e-9));
    assertThat(folder.resolve("executors/checkpoints")).doesNotExist();
  }

  @Test
  void aRefusalIsOneLineAndHelpNeedsNoSpark() throws Exception {
    assertThat(
            Launcher.run(2, folder, "complete", "absent.csv", "--output", "x")
                .err()
                .lines()
                .filter(line -> !line.startsWith("Picked up")))
        .containsExactly("error: absent.csv: no such file or folder");
    assertThat(Launcher.run(0, folder, "complete", "--help").out()).contains("--robust");
  }

  @Test
  void theJarBundlesNothingThatSparkProvides() throws Exception {
    try (ZipFile jar = new ZipFile(Fixtures.ROOT.resolve("spark-jobs/target/irls.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(
              name ->
                  name.matches(
                      "(irls|picocli|kotlin|mu|org/(bytedeco|jetbrains|apache/commons/rng))/.*"));
    }
  }
}
