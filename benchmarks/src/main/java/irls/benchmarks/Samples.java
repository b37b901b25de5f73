package irls.benchmarks;

import irls.core.completion.Entries;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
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
    new PlantedEvents(500, 400, 10).write(folder.resolve("generated-clicks.csv"), 10_000, false);
    writeMeasurements();
    // A bright square crosses a background whose brightness changes; a frame has 16 x 16 pixels.
    writeIntegers(
        "generated-frames.mtx",
        Matrix.of(
            256,
            24,
            (pixel, frame) ->
                Math.abs(pixel / 16 - frame * 2 / 3) <= 1 && Math.abs(pixel % 16 - 7) <= 1
                    ? 255
                    : (4 + (pixel / 16 + pixel % 16) / 3) * (10 + frame % 4)));
    return 0;
  }

  /** Random signs measure a 12 x 6 matrix of rank 1 that has 3 non-zero rows. */
  private void writeMeasurements() throws IOException {
    Draws draws = Draws.of(1, 2);
    Matrix operator = Matrix.of(36, 72, (l, at) -> draws.uniform().nextBoolean() ? 1 : -1);
    Matrix truth = Matrix.of(6, 12, (j, i) -> i % 4 == 1 ? i * (j + 1) : 0);
    writeIntegers("generated-operator.mtx", operator);
    writeIntegers("generated-measurements.mtx", Matrix.ofColumn(operator.times(truth.data())));
  }

  private void writeIntegers(String name, Matrix matrix) throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
      out.write(
          "%%MatrixMarket matrix array integer general\n"
              + matrix.rows()
              + " "
              + matrix.columns()
              + "\n");
      for (double value : matrix.transpose().data()) {
        out.write((long) value + "\n");
      }
    }
  }
}
