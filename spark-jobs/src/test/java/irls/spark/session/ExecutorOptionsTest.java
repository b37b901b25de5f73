package irls.spark.session;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ExecutorOptionsTest {
  private static final String EXTRA = "spark.executor.extraJavaOptions";

  private static String optionsWith(Map<String, String> settings) {
    return SessionSettings.of(Optional.of("local-cluster[1,1,1024]"), settings).get(EXTRA, "");
  }

  @Test
  void executorsGetOnlyOptionsThatTheLauncherHas() throws IOException {
    List<String> ofLauncher =
        new ArrayList<>(Files.readAllLines(Fixtures.ROOT.resolve("scripts/jvm.options")));
    ofLauncher.addAll(Files.readAllLines(Fixtures.ROOT.resolve("scripts/launcher.options")));
    assertThat(optionsWith(Map.of()).split(" ")).hasSizeGreaterThan(1).isSubsetOf(ofLauncher);
  }

  @Test
  void theOptionsOfAUserOrAPlatformAreLeftAlone() {
    assertThat(optionsWith(Map.of(EXTRA, "-Xss4m"))).isEqualTo("-Xss4m");
    assertThat(optionsWith(Map.of("spark.executor.defaultJavaOptions", "-Xss4m"))).isEmpty();
  }
}
