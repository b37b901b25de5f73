package irls.core.completion.ranking;

import irls.core.completion.blocks.SparseRows;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Members of one side, arranged so that the best of them for many queries are found quickly.
 *
 * <p>Scores are computed a tile at a time: a matrix product of the dense parts, to which the few
 * products of the sparse parts are added.
 */
public final class Candidates {
  /** A tile of so many queries by so many candidates stays in the second-level cache. */
  private static final int QUERIES = 96;

  private static final int STRIP = 256;

  /** Says which pairs may be listed. It is asked only about those that would be. */
  @FunctionalInterface
  public interface Filter {
    boolean allows(int query, int candidate);
  }

  private final int size;

  /** The dimensions in which some candidate is not 0. Dropped factors are. */
  private final int[] used;

  private final List<Matrix> strips;

  /**
   * The sparse parts, transposed: a row for each index, which lists the candidates that have it.
   */
  private final Pattern holders;

  private final double[] weights;

  public Candidates(MemberVectors members) {
    size = members.size();
    used =
        IntStream.range(0, members.dense().columns())
            .filter(a -> a == 0 || Arrays.stream(members.dense().column(a)).anyMatch(x -> x != 0))
            .toArray();
    strips = strips(members.dense().selectColumns(used), STRIP);
    int width =
        members.sparse().stream()
            .filter(part -> part.size() > 0)
            .mapToInt(part -> part.indices()[part.size() - 1] + 1)
            .max()
            .orElse(0);
    SparseRows byIndex = SparseVector.stack(members.sparse()).transpose(width);
    holders = byIndex.pattern();
    weights = byIndex.values();
  }

  /** Returns at most {@code count} candidates for each query. */
  public List<TopList> best(MemberVectors queries, int count, Filter filter) {
    List<TopList> tops =
        Stream.generate(() -> new TopList(Math.min(count, size))).limit(queries.size()).toList();
    Matrix tile = Matrix.zeros(QUERIES, STRIP);
    Terms[] sparse = Stream.generate(Terms::new).limit(strips.size()).toArray(Terms[]::new);
    int firstQuery = 0;
    for (Matrix group : strips(queries.dense().selectColumns(used), QUERIES)) {
      int end = Math.min(queries.size(), firstQuery + QUERIES);

      for (int q = firstQuery; q < end; q++) {
        addSparseProducts(queries.sparse().get(q), (q - firstQuery) * STRIP, sparse);
      }
      for (int first = 0; first < size; first += STRIP) {
        group.timesTransposeInto(strips.get(first / STRIP), tile);
        sparse[first / STRIP].moveInto(tile.data());
        for (int q = firstQuery; q < end; q++) {
          offer(tile.data(), q, first, tops.get(q), filter);
        }
      }
      firstQuery = end;
    }
    return tops;
  }

  private void offer(double[] tile, int query, int first, TopList top, Filter filter) {
    int from = query % QUERIES * STRIP;
    int to = from + Math.min(STRIP, size - first);
    for (int at = from; (at = Vectors.firstAbove(top.bar(), tile, at, to)) < to; at++) {
      if (filter.allows(query, first + at - from)) {
        top.offer(first + at - from, tile[at]);
      }
    }
  }

  private void addSparseProducts(SparseVector query, int tileRow, Terms[] byStrip) {
    for (int e = 0; e < query.size() && query.indices()[e] < holders.rows(); e++) {
      double factor = query.weights()[e];
      int end = holders.start(query.indices()[e] + 1);
      for (int at = holders.start(query.indices()[e]); at < end; at++) {
        int candidate = holders.column(at);
        byStrip[candidate / STRIP].add(tileRow + candidate % STRIP, factor * weights[at]);
      }
    }
  }

  /** What is to be added to one tile. */
  private static final class Terms {
    private int[] places = new int[0];
    private double[] values = new double[0];
    private int size;

    void add(int place, double value) {
      if (size == places.length) {
        places = Arrays.copyOf(places, 2 * size + 64);
        values = Arrays.copyOf(values, places.length);
      }
      places[size] = place;
      values[size++] = value;
    }

    void moveInto(double[] tile) {
      for (int t = 0; t < size; t++) {
        tile[places[t]] += values[t];
      }
      size = 0;
    }
  }

  /** Cuts a matrix into equal strips of rows, filling the last with zeros. */
  private static List<Matrix> strips(Matrix matrix, int height) {
    List<Matrix> strips = new ArrayList<>();
    for (int from = 0, width = matrix.columns(); from < matrix.rows(); from += height) {
      strips.add(
          Matrix.wrap(
              height,
              width,
              Arrays.copyOfRange(matrix.data(), from * width, (from + height) * width)));
    }
    return strips;
  }
}
