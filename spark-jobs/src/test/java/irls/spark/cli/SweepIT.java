package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class SweepIT extends CommandTest {
  private static final String STUDY =
      """
      trials: 25
      problem: {kind: [completion, gaussian], rows: 14, columns: 12, rank: 2, oversampling: [1.3, 2]}
      solvers: [hm-irls, riemannian-cg]
      """;

  private List<List<String>> trialsWithoutTimes(String result) throws Exception {
    List<List<String>> rows = new ArrayList<>();
    Files.readAllLines(folder.resolve(result).resolve("trials.csv"))
        .forEach(line -> rows.add(new ArrayList<>(List.of(line.split(",", -1)))));
    int seconds = rows.get(0).indexOf("seconds");
    rows.forEach(row -> row.remove(seconds));
    return rows;
  }

  @Test
  void trialsAreTheSameOnOneCoreAndAfterADriverAndAnExecutorAreKilled() throws Exception {
    Path study = Fixtures.write(folder.resolve("study.yaml"), STUDY);
    irlsInto(folder.resolve("undisturbed"), "sweep", study, "--format", "csv").succeeded();
    try (Launcher doomed =
        Launcher.start(folder, "sweep", study, "--output", "disturbed", "--master", "local[1]")) {
      awaitMoreTrials(doomed);
    }
    try (Launcher resumed =
        Launcher.start(
            folder,
            "sweep",
            study,
            "--output",
            "disturbed",
            "--format",
            "csv",
            "--master",
            "local-cluster[2,1,1024]")) {
      awaitMoreTrials(resumed);
      resumed.killAnExecutor();
      resumed.awaitEnd(0);
      assertThat(resumed.out())
          .containsPattern("Ran [1-9]\\d* trials; [1-9]\\d* were already done");
    }
    assertThat(trialsWithoutTimes("disturbed"))
        .hasSize(201)
        .isEqualTo(trialsWithoutTimes("undisturbed"));
  }

  private void awaitMoreTrials(Launcher run) throws InterruptedException {
    for (int before = journalFiles(); run.process().isAlive() && journalFiles() == before; ) {
      Thread.sleep(10);
    }
  }

  private int journalFiles() {
    File journal = folder.resolve("disturbed/journal").toFile();
    return journal.isDirectory()
        ? journal.list((in, name) -> name.matches("\\w[-\\w]{35}\\.json")).length
        : 0;
  }
}
