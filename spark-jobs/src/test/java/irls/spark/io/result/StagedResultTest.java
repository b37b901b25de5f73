package irls.spark.io.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.spark.Volume;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagedResultTest {
  private Folder target;

  @BeforeEach
  void publishAFirstResult(@TempDir Path folder) {
    target = Folder.at(folder.resolve("result").toString(), new Configuration());
    publish("first");
  }

  private void publish(String text) {
    try (StagedResult result = StagedResult.at(target, "test", true)) {
      ObjectNode summary = Summary.of("test");
      summary.putObject("versions").put("irls", "0");
      result.folder().writeText("table", text);
      result.publish(summary);
    }
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLasts() {
    try (StagedResult first = StagedResult.at(target, "test", true)) {
      first.folder().writeText("table", "never published");
      assertThatThrownBy(() -> publish("second")).hasMessageContaining("another run");
    }
    assertThat(target.readText("table")).isEqualTo("first");
    publish("third");
    assertThat(target.readText("table")).isEqualTo("third");
    assertThat(target.parent().names()).containsExactly("result");
  }

  @Test
  void aRunThatBeganBeforeTheFolderExistedStillHoldsIt() {
    Folder later = target.parent().child("later");
    try (StagedResult first = StagedResult.at(later, "test", true)) {
      later.create();
      assertThatThrownBy(() -> StagedResult.at(later, "test", true))
          .hasMessageContaining("another run");
      assertThat(first.folder().exists()).isTrue();
    }
  }

  @Test
  void nothingOfAPrivateFolderIsKeptOutsideIt() throws IOException {
    Path own = Path.of(target.toString());
    Files.setPosixFilePermissions(own, PosixFilePermissions.fromString("rwxr-xr-x"));
    assertThat(Workspace.checkpoints(target)).hasToString(target + ".checkpoint");
    Files.setPosixFilePermissions(own, PosixFilePermissions.fromString("rwxr-x---"));

    try (StagedResult result = StagedResult.at(target, "test", true)) {
      result.folder().writeText("table", "secret");
      Workspace.checkpoints(target).writeText("state", "secret");

      assertThat(target.parent().names()).containsExactly("result");
    }
  }

  @Test
  void aRenameToAnotherVolumeFailsAndCopiesNothing(@TempDir Path other) throws IOException {
    try (Volume volume = Volume.at(other.resolve("volume"), "size=1m")) {
      Folder away = Folder.at(volume.path() + "/result", new Configuration());

      assertThatThrownBy(() -> target.moveTo(away)).isInstanceOf(UncheckedIOException.class);
      assertThat(target.readText("table")).isEqualTo("first");
      assertThat(volume.path()).isEmptyDirectory();
    }
  }

  @Test
  void whatAKilledRunLeftIsPutRight() {
    target.moveTo(target.parent().child("result.replaced-" + UUID.randomUUID()));
    target.parent().child("result.staging-" + UUID.randomUUID()).create();
    target.parent().child("result.staging-mine").create();
    assertThatThrownBy(() -> StagedResult.at(target, "test", false))
        .hasMessageContaining("--overwrite");
    assertThat(target.readText("table")).isEqualTo("first");
    assertThat(target.parent().names()).containsExactly("result", "result.staging-mine");
  }

  @Test
  void aUsersFileInsideAResultIsNotDeletedWithIt() {
    target.writeText("notes.txt", "mine");
    assertThatThrownBy(() -> publish("second")).hasMessageContaining("also holds 'notes.txt'");
    assertThat(target.readText("notes.txt")).isEqualTo("mine");
  }
}
