package irls.core.linalg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Makes sure that the two runs of this module's tests really take different paths. */
@Tag("portable")
class BackendTest {

  @Test
  @EnabledOnOs(OS.LINUX)
  @DisabledIfSystemProperty(named = "irls.blas", matches = "java")
  void theTunedPathIsTheDefault() {
    assertThat(Backend.blas()).isEqualTo("openblas");
    assertThat(Backend.kernels()).isEqualTo("vector");
  }

  @Test
  @EnabledIfSystemProperty(named = "irls.blas", matches = "java")
  void aPlainJvmFallsBack() {
    assertThat(Backend.blas()).isEqualTo("java");
    assertThat(Backend.kernels()).isEqualTo("scalar");
  }

  @Test
  @DisabledIfSystemProperty(named = "irls.blas", matches = "java")
  void aJvmWithoutFmaUsesNoCodeThatNeedsIt() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:-UseFMA",
                "--add-modules=jdk.incubator.vector",
                "-Dirls.blas=java",
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8))
        .contains("has no FMA", "scalar Java8BLAS 11.0");
  }

  /** Prints what its JVM has chosen. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] arguments) {
      String blas = Backend.DENSE.getClass().getSimpleName();
      double dot = Vectors.dot(new double[] {1, 2}, new double[] {3, 4});
      System.out.println(Backend.kernels() + " " + blas + " " + dot);
    }
  }
}
