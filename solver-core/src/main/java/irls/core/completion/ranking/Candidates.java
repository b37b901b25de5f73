package irls.core.completion.ranking;

import irls.core.completion.blocks.Layout;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import irls.core.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
  private final List<Matrix> strips;

  /**
   * The sparse parts, transposed: a row for each index, which lists the candidates that have it.
   */
  private final Pattern holders;

  private final double[] weights;

  public Candidates(MemberVectors members) {
    size = members.size();
    strips = strips(members.dense(), STRIP);
    int[] counts =
        new int
            [members.sparse().stream()
                .filter(part -> part.size() > 0)
                .mapToInt(part -> part.indices()[part.size() - 1] + 1)
                .max()
                .orElse(0)];
    for (SparseVector part : members.sparse()) {
      for (int index : part.indices()) {
        counts[index]++;
      }
    }
    int[] starts = Layout.ofSizes(counts).starts();
    int[] next = starts.clone();
    int[] holder = new int[starts[counts.length]];
    weights = new double[holder.length];
    for (int c = 0; c < members.size(); c++) {
      SparseVector part = members.sparse().get(c);
      for (int e = 0; e < part.size(); e++) {
        int at = next[part.indices()[e]]++;
        holder[at] = c;
        weights[at] = part.weights()[e];
      }
    }
    holders = new Pattern(starts, holder);
  }

  /** Returns at most {@code count} candidates for each query. */
  public List<TopList> best(MemberVectors queries, int count, Filter filter) {
    List<TopList> tops =
        Stream.generate(() -> new TopList(Math.min(count, size))).limit(queries.size()).toList();
    Matrix tile = Matrix.zeros(QUERIES, STRIP);
    int firstQuery = 0;
    for (Matrix group : strips(queries.dense(), QUERIES)) {
      int end = Math.min(queries.size(), firstQuery + QUERIES);
      SparseProducts sparse = new SparseProducts(queries.sparse().subList(firstQuery, end));
      for (int first = 0; first < size; first += STRIP) {
        group.timesTransposeInto(strips.get(first / STRIP), tile);
        sparse.addTo(tile.data(), first);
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

  /**
   * For each index of each query of a group, a cursor that follows the strips along its holders.
   */
  private final class SparseProducts {
    private final int[] cursors;
    private final int[] ends;
    private final int[] tileRows;
    private final double[] factors;

    /**
     * The candidate at each cursor, so that most cursors are passed over without a fetch from
     * memory.
     */
    private final int[] waiting;

    SparseProducts(List<SparseVector> queries) {
      cursors =
          new int[holders.size() == 0 ? 0 : queries.stream().mapToInt(SparseVector::size).sum()];
      ends = cursors.clone();
      tileRows = cursors.clone();
      waiting = cursors.clone();
      factors = new double[cursors.length];
      for (int q = 0, c = 0; q < queries.size() && cursors.length > 0; q++) {
        SparseVector query = queries.get(q);
        for (int e = 0; e < query.size() && query.indices()[e] < holders.rows(); e++, c++) {
          cursors[c] = holders.start(query.indices()[e]);
          ends[c] = holders.start(query.indices()[e] + 1);
          tileRows[c] = q * STRIP;
          factors[c] = query.weights()[e];
        }
      }
    }

    void addTo(double[] tile, int first) {
      for (int c = 0; c < cursors.length; c++) {
        if (waiting[c] < first + STRIP) {
          int at = cursors[c];
          for (; at < ends[c] && holders.column(at) < first + STRIP; at++) {
            tile[tileRows[c] + holders.column(at) - first] += factors[c] * weights[at];
          }
          cursors[c] = at;
          waiting[c] = at < ends[c] ? holders.column(at) : Integer.MAX_VALUE;
        }
      }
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
