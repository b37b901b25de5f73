package irls.spark.completion.model;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.ranking.MemberVectors;
import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Matrix;
import irls.spark.io.Frames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** Some rows or columns in arrays, read from (id, member, index, seen). */
record MemberBlock(Object[] ids, MemberVectors vectors, int[] index, int[][] seen) {
  /** Gives the two parts of a member's vector. */
  record Features(Blocks.Step<Row, double[]> dense, Blocks.Step<Row, SparseVector> sparse)
      implements Serializable {
    static Features ofDense(Blocks.Step<Row, double[]> dense) {
      return new Features(dense, member -> SparseVector.EMPTY);
    }
  }

  static Iterator<MemberBlock> cut(Iterator<Row> rows, Features of, int size) {
    return Stream.iterate(
            next(rows, of, size), block -> block.ids.length > 0, last -> next(rows, of, size))
        .iterator();
  }

  private static MemberBlock next(Iterator<Row> rows, Features of, int size) {
    List<Object> ids = new ArrayList<>();
    List<double[]> dense = new ArrayList<>();
    List<SparseVector> sparse = new ArrayList<>();
    IntStream.Builder index = IntStream.builder();
    List<int[]> seen = new ArrayList<>();
    while (ids.size() < size && rows.hasNext()) {
      Row row = rows.next();
      ids.add(row.get(0));
      dense.add(of.dense().apply(row.getStruct(1)));
      sparse.add(of.sparse().apply(row.getStruct(1)));
      index.add(row.getInt(2));
      seen.add(Frames.ints(row, 3));
    }
    return new MemberBlock(
        ids.toArray(),
        new MemberVectors(Matrix.of(dense.toArray(double[][]::new)), sparse),
        index.build().toArray(),
        seen.toArray(int[][]::new));
  }

  boolean hasSeen(int member, int partnersIndex) {
    return Arrays.binarySearch(seen[member], partnersIndex) >= 0;
  }
}
