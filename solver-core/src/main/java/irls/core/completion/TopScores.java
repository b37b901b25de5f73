package irls.core.completion;

import irls.core.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The candidates whose products with one query are largest, best first. Of equals, the first wins.
 */
public final class TopScores {
  /** A tile of so many queries by so many candidates stays in the second-level cache. */
  private static final int QUERIES = 96;

  private static final int CANDIDATES = 256;

  /** Says which pairs may be listed. It is asked only about those that would be. */
  @FunctionalInterface
  public interface Filter {
    boolean allows(int query, int candidate);
  }

  private final int[] candidates;
  private final double[] scores;
  private int size;

  private TopScores(int most) {
    candidates = new int[most];
    scores = new double[most];
  }

  /** Returns at most {@code count} rows of {@code candidates} for each row of {@code queries}. */
  public static List<TopScores> of(Matrix queries, Matrix candidates, int count, Filter filter) {
    List<TopScores> tops = new ArrayList<>();
    while (tops.size() < queries.rows()) {
      tops.add(new TopScores(Math.min(count, candidates.rows())));
    }
    Matrix tile = Matrix.zeros(QUERIES, CANDIDATES);
    List<Matrix> groups = strips(queries, QUERIES);
    int from = 0;
    for (Matrix strip : strips(candidates, CANDIDATES)) {
      int width = Math.min(CANDIDATES, candidates.rows() - from);
      for (int query = 0; query < queries.rows(); query++) {
        if (query % QUERIES == 0) {
          groups.get(query / QUERIES).timesTransposeInto(strip, tile);
        }
        tops.get(query)
            .consider(tile.data(), query % QUERIES * CANDIDATES, width, from, query, filter);
      }
      from += width;
    }
    return tops;
  }

  public int size() {
    return size;
  }

  public int candidate(int place) {
    return candidates[place];
  }

  public double score(int place) {
    return scores[place];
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

  private void consider(double[] tile, int at, int width, int first, int query, Filter filter) {
    for (int c = 0; (c = nextAbove(bar(), tile, at, c, width)) < width; c++) {
      if (filter.allows(query, first + c)) {
        insert(first + c, tile[at + c]);
      }
    }
  }

  private double bar() {
    return size < scores.length ? Double.NEGATIVE_INFINITY : scores[size - 1];
  }

  /** Nearly all the time goes here, so the loop does nothing else. */
  private static int nextAbove(double bar, double[] tile, int at, int from, int to) {
    for (int c = from; c < to; c++) {
      if (tile[at + c] > bar) {
        return c;
      }
    }
    return to;
  }

  private void insert(int candidate, double score) {
    size = Math.min(size + 1, scores.length);
    int place = size - 1;
    for (; place > 0 && scores[place - 1] < score; place--) {
      scores[place] = scores[place - 1];
      candidates[place] = candidates[place - 1];
    }
    scores[place] = score;
    candidates[place] = candidate;
  }
}
