package irls.core.linalg;

import static org.assertj.core.api.Assertions.assertThat;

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
}
