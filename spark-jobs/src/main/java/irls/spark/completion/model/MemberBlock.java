package irls.spark.completion.model;

import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** Some rows or columns in arrays, read from (id, member, index, seen). */
record MemberBlock(Object[] ids, Matrix features, int[] index, int[][] seen) {
  interface Features extends Function<Row, double[]>, Serializable {}

  static Iterator<MemberBlock> cut(Iterator<Row> rows, Features of, int size) {
    return Stream.iterate(
            next(rows, of, size), block -> block.ids.length > 0, last -> next(rows, of, size))
        .iterator();
  }

  private static MemberBlock next(Iterator<Row> rows, Features of, int size) {
    List<Object> ids = new ArrayList<>();
    List<double[]> features = new ArrayList<>();
    List<Integer> index = new ArrayList<>();
    List<int[]> seen = new ArrayList<>();
    while (ids.size() < size && rows.hasNext()) {
      Row row = rows.next();
      ids.add(row.get(0));
      features.add(of.apply(row.getStruct(1)));
      index.add(row.getInt(2));
      seen.add(ints(row.getList(3)));
    }
    return new MemberBlock(
        ids.toArray(),
        Matrix.of(features.toArray(double[][]::new)),
        ints(index),
        seen.toArray(int[][]::new));
  }

  private static int[] ints(List<Integer> list) {
    return list.stream().mapToInt(Integer::intValue).toArray();
  }

  boolean hasSeen(int member, int partnersIndex) {
    return Arrays.binarySearch(seen[member], partnersIndex) >= 0;
  }
}
