package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Layout;
import irls.core.completion.ranking.Candidates;
import irls.core.completion.ranking.MemberVectors;
import irls.core.completion.ranking.TopList;
import irls.core.linalg.Draws;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A few rows whose lists are made on the blocks of columns, and judged on the driver.
 *
 * @param rows ascending
 */
record Probe(BlockMatrix matrix, int[] rows) {
  static final int TOP = 20;

  /** Longer rows are drawn last and seldom, which bounds what the driver holds. */
  private static final int LONGEST_ROW = 2000;

  /** They are drawn only to fill one in so many places. */
  private static final int PLACES_PER_LONG_ROW = 10;

  private record Drawn(double lot, int row) implements Serializable {}

  /** Draws at most so many of the rows that have at least so many entries. */
  static Probe draw(BlockMatrix matrix, int most, int fewestEntries, long seed) {
    List<Drawn> drawn =
        matrix
            .blocks()
            .sum(
                block ->
                    first(
                        most,
                        IntStream.range(0, block.pattern().rows())
                            .filter(i -> block.pattern().length(i) >= fewestEntries)
                            .mapToObj(
                                i ->
                                    new Drawn(
                                        Draws.of(~seed, block.firstRow() + i).uniform().nextDouble()
                                            + (block.pattern().length(i) > LONGEST_ROW
                                                ? block.pattern().length(i)
                                                : 0),
                                        block.firstRow() + i))),
                (some, others) -> first(most, Stream.concat(some.stream(), others.stream())));
    return new Probe(
        matrix,
        IntStream.range(0, drawn.size())
            .filter(at -> drawn.get(at).lot() < 1 || at < most / PLACES_PER_LONG_ROW)
            .map(at -> drawn.get(at).row())
            .sorted()
            .toArray());
  }

  private static List<Drawn> first(int most, Stream<Drawn> drawn) {
    return drawn.sorted(Comparator.comparingDouble(Drawn::lot)).limit(most).toList();
  }

  /** Returns each row's best columns, other than those that it has. */
  List<TopList> lists(Scores scores) {
    int[] asked = rows;
    Layout columns = matrix.columns();
    MemberVectors queries =
        scores.rows(block -> within(block, asked)).sum(own -> own, MemberVectors::followedBy);
    return matrix
        .blocks()
        .sum(
            scores.columns(),
            (block, own) -> lists(queries, own, columns.start(block.index())),
            Probe::merged);
  }

  /** Returns the mean score in the lists. */
  double typicalScore(Scores scores) {
    return lists(scores).stream()
        .flatMapToDouble(list -> IntStream.range(0, list.size()).mapToDouble(list::score))
        .average()
        .orElse(0);
  }

  /** Returns the rows of a block that are among some rows of the matrix. */
  static int[] within(EntryBlock block, int[] rows) {
    return IntStream.of(rows)
        .map(row -> row - block.firstRow())
        .filter(i -> i >= 0 && i < block.pattern().rows())
        .toArray();
  }

  private static List<TopList> lists(MemberVectors queries, MemberVectors candidates, int first) {
    return new Candidates(candidates)
        .best(queries, TOP, (q, c) -> !queries.sparse().get(q).contains(first + c)).stream()
            .map(list -> offered(list, first, new TopList(TOP)))
            .toList();
  }

  private static List<TopList> merged(List<TopList> lists, List<TopList> later) {
    return IntStream.range(0, lists.size())
        .mapToObj(q -> offered(later.get(q), 0, lists.get(q)))
        .toList();
  }

  private static TopList offered(TopList list, int first, TopList to) {
    for (int place = 0; place < list.size(); place++) {
      to.offer(first + list.candidate(place), list.score(place));
    }
    return to;
  }
}
