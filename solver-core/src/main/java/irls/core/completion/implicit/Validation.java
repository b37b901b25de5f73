package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.ranking.ListQuality;
import irls.core.completion.ranking.TopList;
import irls.core.linalg.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * A sample of the entries, less a fifth of those of some rows, which their lists should find.
 *
 * @param wanted for each row of the probe
 */
record Validation(Events rest, Probe probe, List<int[]> wanted) {
  /** The sample has about so many entries, or this share of all if that is more. */
  private static final double SAMPLE_ENTRIES = 1e6;

  private static final double SAMPLE_SHARE = 0.03;

  private static final int MOST_ROWS = 3000;
  private static final int FEWEST_ROWS = 20;

  /** With many columns fewer rows are judged, so that a trial scores about so many pairs. */
  private static final double PAIRS = 1e8;

  /** But no fewer than these, whose mean would be too noisy. */
  private static final int ENOUGH_ROWS = 500;

  /** A fifth of so many entries is a whole one. */
  private static final int ENOUGH_ENTRIES = 5;

  /** One to find and one to find it by. Such rows serve if the others fill under a third. */
  private static final int FEWEST_ENTRIES = 2;

  /** Returns nothing if too few rows have entries to spare. */
  static Optional<Validation> of(BlockMatrix all, long seed) {
    try (BlockMatrix sample = sample(all, seed)) {
      int[] rows = judgedRows(sample, seed);
      return rows.length < FEWEST_ROWS ? Optional.empty() : Optional.of(hiding(sample, rows, seed));
    }
  }

  private static int[] judgedRows(BlockMatrix sample, long seed) {
    int most = (int) Math.max(ENOUGH_ROWS, Math.min(MOST_ROWS, PAIRS / sample.columns().size()));
    int[] rows = Probe.draw(sample, most, ENOUGH_ENTRIES, seed).rows();
    return rows.length < most / 3 ? Probe.draw(sample, most, FEWEST_ENTRIES, seed).rows() : rows;
  }

  private static Validation hiding(BlockMatrix sample, int[] rows, long seed) {
    List<int[]> wanted =
        sample
            .blocks()
            .sum(
                block ->
                    IntStream.of(Probe.within(block, rows))
                        .mapToObj(
                            i ->
                                fifth(
                                    block.pattern().columns(i),
                                    Draws.of(seed + 1, block.firstRow() + i)))
                        .toList(),
                (some, more) -> Stream.concat(some.stream(), more.stream()).toList());
    BlockMatrix rest =
        sample.where(
            (block, i, e) -> {
              int at = Arrays.binarySearch(rows, block.firstRow() + i);
              return at < 0 || Arrays.binarySearch(wanted.get(at), block.pattern().column(e)) < 0;
            });
    return new Validation(Events.of(rest), new Probe(rest, rows), wanted);
  }

  private static BlockMatrix sample(BlockMatrix all, long seed) {
    double share = Math.max(SAMPLE_SHARE, SAMPLE_ENTRIES / all.values().count());
    // The multiples of the golden ratio spread evenly.
    try (BlockMatrix rows =
        all.where(
            (block, i, e) ->
                (((seed + block.firstRow() + i) * 0x9e3779b97f4a7c15L) >>> 11) * 0x1p-53 < share)) {
      return rows.withoutEmpty();
    }
  }

  private static int[] fifth(int[] columns, Draws draws) {
    ArraySampler.shuffle(draws.uniform(), columns);
    return IntStream.of(columns)
        .limit(Math.max(1, Math.round(columns.length / 5.0)))
        .sorted()
        .toArray();
  }

  /** Returns the NDCG of each row's list. */
  double[] ndcg(Scores scores) {
    List<TopList> lists = probe.lists(scores);
    return IntStream.range(0, lists.size())
        .mapToDouble(q -> quality(lists.get(q), wanted.get(q)).ndcg())
        .toArray();
  }

  private static ListQuality quality(TopList list, int[] wanted) {
    return ListQuality.of(
        list.size(),
        at -> Arrays.binarySearch(wanted, list.candidate(at)) >= 0,
        wanted.length,
        Probe.TOP);
  }
}
