package irls.spark.completion.index;

import irls.core.completion.blocks.Layout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Distinct ids, ordered by a hash and then by their text. An id's index is its place in this order
 * among all ids, which does not depend on how the input is ordered or partitioned.
 */
record IdList(String[] ids) implements Serializable {
  private static final int BUCKET_BITS = 14;

  /** Ranges of the hash. Their numbers of entries decide where blocks are cut. */
  static final int BUCKETS = 1 << BUCKET_BITS;

  static final Comparator<String> ORDER =
      Comparator.<String>comparingInt(IdList::hash).thenComparing(Comparator.naturalOrder());

  static IdList union(List<IdList> lists) {
    return new IdList(
        lists.stream()
            .flatMap(list -> Arrays.stream(list.ids))
            .sorted(ORDER)
            .distinct()
            .toArray(String[]::new));
  }

  static int bucket(String id) {
    return hash(id) >>> (31 - BUCKET_BITS);
  }

  private static int hash(String id) {
    return (id.hashCode() * 0x9e3779b9) >>> 1;
  }

  /** Returns the ids of each block of buckets. */
  List<IdList> split(Layout buckets) {
    List<IdList> parts = new ArrayList<>();
    for (int block = 0, to = 0; block < buckets.blocks(); block++) {
      int from = to;
      while (to < ids.length && bucket(ids[to]) < buckets.end(block)) {
        to++;
      }
      parts.add(new IdList(Arrays.copyOfRange(ids, from, to)));
    }
    return parts;
  }

  /** Returns where the ids of a subset stand in this list. */
  int[] positionsOf(IdList subset) {
    return Arrays.stream(subset.ids).mapToInt(id -> Arrays.binarySearch(ids, id, ORDER)).toArray();
  }
}
