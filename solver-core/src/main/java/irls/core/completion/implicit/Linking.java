package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Duplicates;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.SparseRows;
import irls.core.completion.blocks.Triples;
import irls.core.completion.ranking.SparseVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds each column's strongest links. A row that has column j gains, at another column t,
 *
 * <pre>
 *   n_j^(-shape) n_t^(shape - 1) * the sum of what the rows that have j offer to t,
 * </pre>
 *
 * where n is a column's number of entries plus 1.
 *
 * @param count how many links each column keeps
 */
record Linking(int count, double shape) implements Serializable {
  /** What one row says of which columns belong together. */
  interface Offer extends Serializable {
    /**
     * Adds its terms for the links from a column, at which its entry has some {@link Strength}
     * base.
     */
    void addTo(Accumulator sums, int column, double base);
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

  /** Returns a square matrix in kept blocks, whose row t has the gains from each column j. */
  BlockMatrix find(Events events, Blocks<List<Offer>> offers) {
    Layout columns = events.matrix().columns();
    Blocks<List<Message>> sent =
        offers
            .zip(events.gathered().rows(), (own, links) -> messages(own, links, columns.size()))
            .exchange(columns.blocks(), messages -> messages);
    Blocks<double[]> discounts =
        events
            .byColumn()
            .map(links -> links.ofCounts(n -> Math.pow(n + 1.0, shape - 1)).data())
            .toAll()
            .map(parts -> parts.stream().flatMapToDouble(Arrays::stream).toArray());
    Blocks<Triples> gains =
        events.gathered().columns().zip(sent.zip(discounts, Received::new), this::strongest);
    return BlockMatrix.of(gains, columns, columns, Duplicates.LAST);
  }

  private static List<Message> messages(List<Offer> all, Links links, int columns) {
    Links.Shares shares = links.shares();
    Accumulator sums = new Accumulator(shares.columns().length == 0 ? 0 : columns);
    List<Message> messages = new ArrayList<>();
    for (int b = 0; b < shares.owners().blocks(); b++) {
      Map<Integer, SparseVector> ofLong = new HashMap<>();
      for (int at = shares.owners().start(b); at < shares.owners().end(b); at++) {
        add(shares.entries(), at, shares.columns()[at], all, sums);
        ofLong.put(shares.columns()[at], sums.drain());
      }
      messages.add(
          new Message(IntStream.of(links.wanted().get(b)).mapToObj(all::get).toList(), ofLong));
    }
    return messages;
  }

  private static void add(
      SparseRows entries, int at, int column, List<Offer> offers, Accumulator sums) {
    for (int e = entries.pattern().start(at); e < entries.pattern().start(at + 1); e++) {
      offers.get(entries.pattern().column(e)).addTo(sums, column, entries.values()[e]);
    }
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
      add(links.entries(), j, source, offers, sums);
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
