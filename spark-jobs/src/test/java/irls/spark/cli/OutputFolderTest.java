package irls.spark.cli;

import static irls.spark.Fixtures.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import irls.spark.Fixtures;
import irls.spark.Volume;
import irls.spark.ml.MatrixCompletionModel;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Output folders that are private, hold other files, are mount points or run full. */
class OutputFolderTest extends CommandTest {
  private Outcome complete(Path output, Object... options) {
    return irlsInto(
        output,
        Stream.concat(Stream.of("complete", file(SMALL), "--rank", 1), Stream.of(options))
            .toArray());
  }

  private Path study(int trials) {
    return Fixtures.write(
        folder.resolve("study.yaml"),
        """
        name: tiny
        seed: 1
        trials: %d
        problem: {kind: gaussian, rows: 12, sparsity: 2, measurements: [8]}
        solvers: [{method: omp}]
        """
            .formatted(trials));
  }

  private static List<String> hidden(Path result) throws IOException {
    try (Stream<Path> all = Files.walk(result)) {
      return all.map(file -> file.getFileName().toString())
          .filter(name -> name.startsWith("."))
          .toList();
    }
  }

  @ParameterizedTest
  @CsvSource({
    ".git/HEAD, .git",
    ".notes, .notes",
    "model/.git/HEAD, model/.git",
    "model/rows/.notes, model/rows/.notes",
    "charts/mine.svg, charts/mine.svg",
    "model/old/notes.txt, model/old/notes.txt"
  })
  void aForeignFileAtAnyDepthIsRefused(String path, String named) {
    Path output = complete(folder.resolve("out")).succeeded().output();
    Path foreign = Fixtures.write(output.resolve(path), "mine");

    assertThat(complete(output, "--overwrite").refusal()).contains("also holds '" + named + "'");
    assertThat(foreign).hasContent("mine");
  }

  @Test
  void whatToolsAndKilledRunsLeaveIsNoObstacle() throws IOException {
    Path output = complete(folder.resolve("out")).succeeded().output();
    Stream.of(
            ".DS_Store",
            "model/.DS_Store",
            ".summary.json.crc",
            "model/rows/._SUCCESS.crc",
            ".report.html.3f2b8c1e-0000-4000-8000-0123456789ab",
            "lost+found/#12")
        .forEach(name -> Fixtures.write(output.resolve(name), "x"));

    complete(output, "--overwrite").succeeded();

    assertThat(hidden(output)).containsExactly(".DS_Store");
    assertThat(output.resolve("lost+found/#12")).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"journal/.notes", "cells/.notes", "charts/.notes"})
  void aStudyKeepsForeignFilesToo(String path) {
    Path output = irls("sweep", study(2)).succeeded().output();
    Path foreign = Fixtures.write(output.resolve(path), "mine");

    assertThat(irlsInto(output, "sweep", study(2), "--overwrite").refusal()).contains(path);
    assertThat(foreign).hasContent("mine");
    assertThat(output.resolve("summary.json")).exists();
  }

  @Test
  void aRedrawnReportKeepsForeignFilesToo() {
    Path output = complete(folder.resolve("out")).succeeded().output();
    Path foreign = Fixtures.write(output.resolve("charts/.notes"), "mine");

    assertThat(exactly(output, "report", output).refusal()).contains("charts/.notes");
    assertThat(foreign).hasContent("mine");
  }

  @Test
  void aPrivateFolderKeepsItsModeAndALinkStaysALink() throws IOException {
    var mode = PosixFilePermissions.fromString("rwx------");
    Path output =
        Files.createDirectory(folder.resolve("out"), PosixFilePermissions.asFileAttribute(mode));
    Path link = Files.createSymbolicLink(folder.resolve("link"), output);

    complete(output).succeeded();
    complete(link, "--overwrite", "--seed", 5).succeeded();

    assertThat(Files.getPosixFilePermissions(output)).isEqualTo(mode);
    assertThat(link).isSymbolicLink();
    assertThat(output.resolve("summary.json")).content().contains("\"seed\" : 5");
  }

  @Test
  void aMountPointInAReadOnlyParentTakesResults() throws IOException {
    try (Volume parent = Volume.at(folder.resolve("root"), "size=1m");
        Volume volume = Volume.at(parent.path().resolve("out"), "size=20m");
        Volume other = Volume.at(parent.path().resolve("study"), "size=20m")) {
      parent.remount("ro");

      complete(volume.path(), "--checkpoint-seconds", 0).succeeded();
      Outcome second = complete(volume.path(), "--overwrite", "--seed", 5).succeeded();
      irlsInto(other.path(), "sweep", study(2)).succeeded();

      assertThat(second.summary().get("seed").asInt()).isEqualTo(5);
      assertThat(hidden(parent.path())).isEmpty();
      assertThat(complete(parent.path().resolve("new")).refusal()).contains("cannot write in");
    }
  }

  @Test
  void aStudyOnAFullDiskNamesThePathAndResumes() throws IOException {
    try (Volume volume = Volume.at(folder.resolve("disk"), "size=16k")) {
      Path output = volume.path().resolve("out");

      assertFullDisk(irlsInto(output, "sweep", study(200)));
      assertThat(hidden(output)).isEmpty();

      volume.remount("size=20m");
      Fixtures.write(output.resolve("journal/.a.json.3f2b8c1e-0000-4000-8000-0123456789ab"), "{");
      Outcome resumed = irlsInto(output, "sweep", study(200)).succeeded();
      assertThat(resumed.table("trials").count()).isEqualTo(200);
      assertThat(hidden(output)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"parquet, false", "csv, false", "parquet, true"})
  void aFullDiskIsNamedAndCostsNoEarlierResult(String format, boolean onSpark) throws IOException {
    Path model = complete(folder.resolve("model")).succeeded().output();
    Path many =
        file(
            IntStream.range(0, 20_000)
                .mapToObj(i -> i * 7919L + ",1\n")
                .collect(Collectors.joining()));
    try (Volume volume = Volume.at(folder.resolve("disk"), "size=32k")) {
      Path output = volume.path();
      irlsInto(output, "predict", model, file("1,1\n")).succeeded();
      Stream<Object> command = Stream.of("predict", model, many, "--format", format, "--overwrite");
      Stream<Object> master = onSpark ? Stream.of("--master", "local[2,2]") : Stream.of();

      Outcome failed = irlsInto(output, Stream.concat(command, master).toArray());

      assertFullDisk(failed);
      assertThat(failed.table("predictions").count()).isOne();
      assertThat(hidden(output)).isEmpty();
    }
  }

  @Test
  void aDiskWithRoomForAllButTheReportIsFullToo() throws IOException {
    try (Volume volume = Volume.at(folder.resolve("disk"), "size=20m")) {
      long report = Files.size(complete(volume.path()).succeeded().output().resolve("report.html"));
      FileStore disk = Files.getFileStore(volume.path());
      volume.remount("size=" + (2 * (disk.getTotalSpace() - disk.getUsableSpace()) - report / 2));

      assertFullDisk(complete(volume.path(), "--overwrite"));
      assertThat(volume.path().resolve("report.html")).hasSize(report);
    }
  }

  @Test
  void aFullFolderOfTemporaryFilesIsCalledSo() {
    StringWriter err = new StringWriter();
    Throwable spill = new SparkException("lost task", new IOException("No space left on device"));

    assertThat(Failures.report(spill, new PrintWriter(err), false)).isOne();
    assertThat(err.toString()).contains("spark.local.dir");
  }

  @Test
  void aModelThatIsSavedOnAFullDiskNamesThePath() throws IOException {
    MatrixCompletionModel model =
        MatrixCompletionModel.load(complete(folder.resolve("model")).succeeded().output() + "");
    try (Volume volume = Volume.at(folder.resolve("disk"), "size=4k")) {
      assertThatThrownBy(() -> model.write().overwrite().save(volume.path() + ""))
          .isInstanceOf(IOException.class)
          .hasMessageStartingWith(volume.path() + "");
      assertThat(volume.path()).isEmptyDirectory();
    }
  }

  private static void assertFullDisk(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isOne();
    assertThat(outcome.err().lines())
        .last()
        .asString()
        .startsWith("error: " + outcome.output())
        .contains("No space left on device");
  }
}
