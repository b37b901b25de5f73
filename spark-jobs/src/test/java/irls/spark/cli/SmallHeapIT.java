package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import irls.spark.Fixtures;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes with a heap of 512 MB get far more than it can hold. */
@Tag("long")
class SmallHeapIT {
  @TempDir Path folder;

  @Test
  void fiftyMillionPackedRowsAreRefusedByName() throws Exception {
    Path rows =
        LargeInputsTest.packed(folder.resolve("rows.gz"), "x,y\n", "1,2\n".repeat(250_000), 200);
    Launcher run =
        Launcher.run(2, folder, "fit", rows, "--model", "y~a*x", "--start", "a=1", "--output", "a");

    assertThat(run.err()).contains("rows.gz: too many rows for one fit: the limit is 5000000");
  }

  @Test
  void aRunOnAPackedFileEndsWhenItIsToldTo() throws Exception {
    Path rows =
        LargeInputsTest.packed(
            folder.resolve("rows.gz"), "y,g\n", "1,a\n2,b\n".repeat(99_999), 999);
    try (Launcher run =
        Launcher.start(
            folder,
            "fit",
            rows,
            "--model",
            "y~a",
            "--start",
            "a=1",
            "--by",
            "g",
            "--output",
            "a")) {
      run.awaitProgress("using y");
      run.process().destroy();
      run.awaitEnd(143);
    }
    assertThat(folder.resolve("a")).doesNotExist();
  }

  @Test
  void aFitThatCannotRunIsNotStarted() throws Exception {
    String entries =
        IntStream.range(0, 20_000)
            .mapToObj(e -> e / 2 + "," + (e + 1) / 2 + "," + e % 7 + ".5\n")
            .collect(Collectors.joining("", "row,column,value\n", ""));
    Path table = Fixtures.write(folder.resolve("entries.csv"), entries);
    Launcher run =
        Launcher.run(
            1,
            folder,
            "complete",
            table,
            "--method",
            "hm-irls",
            "--rank",
            64,
            "--set",
            "opening=leave-one-out",
            "--engine",
            "local",
            "--output",
            "a");

    assertThat(run.err())
        .contains("error: too little memory: this fit needs a heap of about", "-Xmx")
        .doesNotContain("iteration", "--verbose");
  }
}
