package irls.benchmarks;

import irls.core.linalg.Draws;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/**
 * Clicks in which the rows' activity and the columns' popularity follow power laws. Each row has a
 * taste, which decides most of its clicks.
 */
record PlantedEvents(int rows, int columns, int tastes) {
  private static final double LOYALTY = 0.7;

  /**
   * Writes (user, item, timestamp).
   *
   * @param crawler whether one more row has half of all columns
   */
  void write(Path file, int count, boolean crawler) throws IOException {
    UniformRandomProvider random = Draws.of(1, 0).uniform();
    DiscreteSampler row = powerLaw(rows, 0.6, random);
    DiscreteSampler column = powerLaw(columns, 0.9, random);
    DiscreteSampler favourite = powerLaw(columns / tastes, 0.9, random);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("user,item,timestamp\n");
      for (int e = 0; e < count; e++) {
        int i = row.sample();
        int j =
            random.nextDouble() < LOYALTY
                ? favourite.sample() * tastes + i % tastes
                : column.sample();
        out.write((i + 1) + "," + (j + 1) + "," + (1_700_000_000 + e) + "\n");
      }
      for (int j = 1; crawler && j <= columns; j += 2) {
        out.write("0," + j + ",1700000000\n");
      }
    }
  }

  private static DiscreteSampler powerLaw(int size, double exponent, UniformRandomProvider random) {
    return AliasMethodDiscreteSampler.of(
        random,
        IntStream.range(0, size)
            .mapToDouble(rank -> StrictMath.pow(rank + 10.0, -exponent))
            .toArray());
  }
}
