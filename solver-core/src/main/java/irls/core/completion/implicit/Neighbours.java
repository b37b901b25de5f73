package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Duplicates;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.Triples;
import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Draws;
import irls.core.linalg.Pattern;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The sparse part of the scores: damped co-occurrence, as in RP3beta (Paudel, Christoffel, Newell
 * and Bernstein). A row that has column j gains, at each of j's strongest neighbours t,
 *
 * <pre>
 *   n_j^(-shape) n_t^(shape - 1) sum over the rows i that have both of n_i^(-damping),
 * </pre>
 *
 * where n is a member's number of entries plus 1.
 */
record Neighbours(int count, double shape, double damping, long seed) implements Serializable {
  /**
   * The work is the sum of the rows' squared lengths, so a longer row offers a sample of its
   * columns.
   */
  private static final int LONGEST_ROW = 400;

  /** The columns that a row offers, and the weight of each. */
  private record Offer(int[] columns, double weight) implements Serializable {}

  static Neighbours of(int count, Tuning tuning, long seed) {
    return new Neighbours(
        count,
        tuning.get(Hyperparameter.NEIGHBOUR_SHAPE),
        tuning.get(Hyperparameter.ROW_DAMPING),
        seed);
  }

  /**
   * Returns what a row's gains are multiplied by. Without the root, those of a long row would drown
   * its factors.
   */
  static SparseVector ofRow(SparseVector weights) {
    return weights.times(1 / Math.sqrt(weights.size() + 1.0));
  }

  /** Returns a square matrix in kept blocks, whose row t has the gains from each column j. */
  BlockMatrix find(Events events) {
    Layout columns = events.matrix().columns();
    Blocks<List<Message>> offers =
        events
            .matrix()
            .blocks()
            .zip(events.byRow(), (block, links) -> messages(block, links, columns.size()))
            .exchange(columns.blocks(), messages -> messages);
    Blocks<double[]> discounts =
        events
            .byColumn()
            .map(links -> links.ofCounts(n -> Math.pow(n + 1.0, shape - 1)).data())
            .toAll()
            .map(parts -> parts.stream().flatMapToDouble(Arrays::stream).toArray());
    Blocks<Triples> gains =
        events.byColumn().zip(offers.zip(discounts, Received::new), this::strongest);
    return BlockMatrix.of(gains, columns, columns, Duplicates.LAST);
  }

  /**
   * What a block of rows tells a block of columns.
   *
   * @param offers those of the rows that it has entries in
   * @param sums for each of its long columns, the sum of the offers
   */
  private record Message(List<Offer> offers, Map<Integer, SparseVector> sums)
      implements Serializable {}

  private record Received(List<Message> messages, double[] discounts) {}

  private List<Message> messages(EntryBlock block, Links links, int columns) {
    List<Offer> all =
        IntStream.range(0, links.members())
            .mapToObj(i -> offer(block.firstRow() + i, block.pattern().columns(i)))
            .toList();
    Links.Shares shares = links.shares();
    Accumulator sums = new Accumulator(shares.columns().length == 0 ? 0 : columns);
    List<Message> messages = new ArrayList<>();
    for (int b = 0; b < shares.owners().blocks(); b++) {
      Map<Integer, SparseVector> ofLong = new HashMap<>();
      for (int at = shares.owners().start(b); at < shares.owners().end(b); at++) {
        add(shares.entries().pattern(), at, all, sums);
        ofLong.put(shares.columns()[at], sums.drain());
      }
      messages.add(
          new Message(IntStream.of(links.wanted().get(b)).mapToObj(all::get).toList(), ofLong));
    }
    return messages;
  }

  private static void add(Pattern pattern, int column, List<Offer> offers, Accumulator sums) {
    for (int e = pattern.start(column); e < pattern.start(column + 1); e++) {
      Offer offer = offers.get(pattern.column(e));
      for (int t : offer.columns()) {
        sums.add(t, offer.weight());
      }
    }
  }

  private Offer offer(int row, int[] columns) {
    double weight = Math.pow(columns.length + 1.0, -damping);
    if (columns.length <= LONGEST_ROW) {
      return new Offer(columns, weight);
    }
    ArraySampler.shuffle(Draws.of(seed, row).uniform(), columns);
    int[] sample = Arrays.copyOf(columns, LONGEST_ROW);
    Arrays.sort(sample);
    return new Offer(sample, weight * columns.length / LONGEST_ROW);
  }

  private Triples strongest(Links links, Received received) {
    Accumulator sums = new Accumulator(received.discounts().length);
    Strongest best = new Strongest(count);
    List<Offer> offers =
        received.messages().stream().flatMap(message -> message.offers().stream()).toList();
    IntStream.Builder targets = IntStream.builder();
    IntStream.Builder sources = IntStream.builder();
    DoubleStream.Builder gains = DoubleStream.builder();
    for (int j = 0; j < links.members(); j++) {
      int source = links.first() + j;
      add(links.pattern(), j, offers, sums);
      if (links.isLong(j)) {
        received
            .messages()
            .forEach(message -> sums.add(message.sums().getOrDefault(source, SparseVector.EMPTY)));
      }
      double own = Math.pow(links.counts()[j] + 1.0, -shape);
      sums.drain(received.discounts(), source, best);
      best.drain(
          (target, strength) -> {
            targets.add(target);
            sources.add(source);
            gains.add(own * strength);
          });
    }
    return new Triples(
        targets.build().toArray(),
        sources.build().toArray(),
        gains.build().toArray(),
        new double[0]);
  }
}
