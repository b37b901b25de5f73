package irls.spark.completion;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.unsafe.types.UTF8String;

/** The row ids, or the column ids, of one partition: the distinct ids and a code for each entry. */
record IdColumn(IdList distinct, int[] codes) implements Serializable {

  long[] entriesPerBucket() {
    int[] bucket = Arrays.stream(distinct.ids()).mapToInt(IdList::bucket).toArray();
    long[] counts = new long[IdList.BUCKETS];
    for (int code : codes) {
      counts[bucket[code]]++;
    }
    return counts;
  }

  /** Returns each entry's index, given the index of each distinct id. */
  int[] decode(int[] indices) {
    return Arrays.stream(codes).map(code -> indices[code]).toArray();
  }

  /** Collects ids one entry at a time. */
  static final class Builder {
    private final Map<UTF8String, Integer> seen = new HashMap<>();
    private final IntStream.Builder codes = IntStream.builder();

    void add(UTF8String id) {
      Integer code = seen.get(id);
      if (code == null) {
        code = seen.size();
        seen.put(id.copy(), code); // Spark reuses the bytes for the next row
      }
      codes.add(code);
    }

    IdColumn build() {
      String[] ids = new String[seen.size()];
      seen.forEach((id, code) -> ids[code] = id.toString());
      IdList arrived = new IdList(ids);
      IdList sorted = IdList.union(List.of(arrived));
      int[] position = sorted.positionsOf(arrived);
      return new IdColumn(sorted, codes.build().map(code -> position[code]).toArray());
    }
  }
}
