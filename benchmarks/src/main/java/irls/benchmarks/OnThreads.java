package irls.benchmarks;

import irls.core.completion.Entries;
import irls.core.completion.HmIrls;
import irls.core.completion.VariationalIrls;
import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** {@code solver-core} alone as a contender, on files that a Python peer has written. */
final class OnThreads {
  private OnThreads() {}

  /**
   * Takes a folder with {@code train} and {@code test}, the repeats, and an RMSE to reach or
   * nothing.
   */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    int repeats = Integer.parseInt(arguments[1]);
    if (arguments.length > 2) {
      ratings(
          read(folder.resolve("train")),
          read(folder.resolve("test")),
          Double.parseDouble(arguments[2]),
          repeats);
      return;
    }
    for (int trial = 0; trial < repeats; trial++) {
      Entries seen = read(folder.resolve("train" + trial));
      LowRankMatrix[] estimate = new LowRankMatrix[1];
      Figures.time(1, () -> estimate[0] = HmIrls.ofRank(8).withThreads(1).solve(seen).estimate());
      Entries all = read(folder.resolve("test" + trial));
      Figures.report("error", rmse(all, estimate[0]::get) / rmse(all, (i, j) -> 0));
    }
  }

  /** Scoring is left out of the time. */
  private static void ratings(Entries train, Entries test, double goal, int repeats) {
    for (int repeat = 0; repeat < repeats; repeat++) {
      double[] paused = {0};
      long start = System.nanoTime();
      var result =
          VariationalIrls.ofRank(32)
              .withThreads(2)
              .solve(
                  train,
                  (step, estimate) -> {
                    long from = System.nanoTime();
                    boolean reached = rmse(test, estimate.get()::get) <= goal;
                    paused[0] += (System.nanoTime() - from) / 1e9;
                    return !reached;
                  });
      Figures.report("seconds", (System.nanoTime() - start) / 1e9 - paused[0]);
      Figures.report("iterations", result.iterations());
      Figures.report("rmse", rmse(test, result.estimate()::get));
    }
  }

  private static double rmse(Entries test, Matrix.Formula predict) {
    return Math.sqrt(
        IntStream.range(0, test.size())
            .mapToDouble(e -> Math.pow(predict.at(test.row(e), test.column(e)) - test.value(e), 2))
            .average()
            .orElseThrow());
  }

  /**
   * Reads doubles: the numbers of rows and of columns, then all rows, all columns and all values.
   */
  private static Entries read(Path file) throws IOException {
    var numbers = ByteBuffer.wrap(Files.readAllBytes(file)).asDoubleBuffer();
    int size = (numbers.limit() - 2) / 3;
    return Entries.of(
        (int) numbers.get(0),
        (int) numbers.get(1),
        IntStream.range(0, size).map(e -> (int) numbers.get(2 + e)).toArray(),
        IntStream.range(0, size).map(e -> (int) numbers.get(2 + size + e)).toArray(),
        IntStream.range(0, size).mapToDouble(e -> numbers.get(2 + 2 * size + e)).toArray());
  }
}
