package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepIT {
  private static final String STUDY =
      """
      trials: 25
      problem: {kind: [completion, gaussian], rows: 14, columns: 12, rank: 2, oversampling: [1.3, 2]}
      solvers: [hm-irls, riemannian-cg]
      """;

  @TempDir Path folder;

  private List<List<String>> trialsWithoutTimes(String result) throws Exception {
    List<List<String>> rows = new ArrayList<>();
    Files.readAllLines(folder.resolve(result).resolve("trials.csv"))
        .forEach(line -> rows.add(new ArrayList<>(List.of(line.split(",", -1)))));
    int seconds = rows.get(0).indexOf("seconds");
    rows.forEach(row -> row.remove(seconds));
    return rows;
  }

  @Test
  void trialsAreTheSameOnOneCoreAndOnExecutorsAfterAKill() throws Exception {
    Path study = Fixtures.write(folder.resolve("study.yaml"), STUDY);
    Launcher.run(
        0, folder, "sweep", study, "--output", "one", "--format", "csv", "--master", "local[1]");

    try (Launcher doomed =
        Launcher.start(folder, "sweep", study, "--output", "two", "--master", "local[1]")) {
      File journal = folder.resolve("two/journal").toFile();
      while (doomed.process().isAlive()
          && !(journal.isDirectory()
              && journal.list((in, name) -> name.matches("\\w[-\\w]{35}\\.json")).length > 0)) {
        Thread.sleep(10);
      }
    }
    Launcher resumed =
        Launcher.run(
            0,
            folder,
            "sweep",
            study,
            "--output",
            "two",
            "--format",
            "csv",
            "--master",
            "local-cluster[2,1,1024]");

    assertThat(resumed.out()).containsPattern("Ran [1-9]\\d* trials; [1-9]\\d* were already done");
    assertThat(trialsWithoutTimes("two")).hasSize(201).isEqualTo(trialsWithoutTimes("one"));
  }
}
