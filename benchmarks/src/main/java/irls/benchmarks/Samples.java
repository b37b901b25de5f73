package irls.benchmarks;

import irls.core.completion.Entries;
import irls.core.linalg.Draws;
import irls.core.planted.PlantedRatings;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes the sample files of the folder {@code data}. */
@Command(name = "samples", description = "Writes the generated sample files.")
final class Samples implements Callable<Integer> {
  @Parameters(paramLabel = "DIR")
  private Path folder;

  @Override
  public Integer call() throws IOException {
    Entries ratings = PlantedRatings.of(400, 300, 20_000, 1);
    Draws split = Draws.of(1, 1);
    try (Writer kept = Files.newBufferedWriter(folder.resolve("generated-ratings.csv"));
        Writer heldOut = Files.newBufferedWriter(folder.resolve("generated-ratings-test.csv"))) {
      kept.write("user,item,rating\n");
      heldOut.write("user,item,rating\n");
      for (int e = 0; e < ratings.size(); e++) {
        Writer out = split.uniform().nextInt(10) == 0 ? heldOut : kept;
        out.write(
            (ratings.row(e) + 1) + "," + (ratings.column(e) + 1) + "," + ratings.value(e) + "\n");
      }
    }
    Sensors.write(folder.resolve("generated-sensors.csv"), 20, 40);
    return 0;
  }
}
