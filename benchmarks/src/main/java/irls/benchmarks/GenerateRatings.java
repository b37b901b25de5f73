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
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes {@link PlantedRatings} as two CSV files. */
@Command(name = "generate", description = "Writes generated ratings, a tenth of them held out.")
final class GenerateRatings implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "TRAIN.csv")
  private Path train;

  @Parameters(index = "1", paramLabel = "TEST.csv")
  private Path test;

  @Option(names = "--rows", defaultValue = "400")
  private int rows;

  @Option(names = "--columns", defaultValue = "300")
  private int columns;

  @Option(names = "--ratings", defaultValue = "20000")
  private int count;

  @Option(names = "--seed", defaultValue = "1")
  private long seed;

  @Override
  public Integer call() throws IOException {
    Entries ratings = PlantedRatings.of(rows, columns, count, seed);
    Draws split = Draws.of(seed, 1);
    try (Writer kept = Files.newBufferedWriter(train);
        Writer heldOut = Files.newBufferedWriter(test)) {
      kept.write("user,item,rating\n");
      heldOut.write("user,item,rating\n");
      for (int e = 0; e < ratings.size(); e++) {
        Writer out = split.uniform().nextInt(10) == 0 ? heldOut : kept;
        out.write(
            (ratings.row(e) + 1) + "," + (ratings.column(e) + 1) + "," + ratings.value(e) + "\n");
      }
    }
    return 0;
  }
}
