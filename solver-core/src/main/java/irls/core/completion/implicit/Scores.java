package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.ranking.MemberVectors;
import irls.core.completion.ranking.SparseVector;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** Both sides as vectors whose products are the scores, in their blocks. */
public record Scores(Blocks<MemberVectors> rows, Blocks<MemberVectors> columns) {
  /**
   * Returns the factors' scores. A row's sparse part is its entries, so that neighbours can be
   * added.
   */
  static Scores of(Events events, Factors factors) {
    double counts = factors.loss().counts();
    double typical = events.typical();
    Strength strength = new Strength(typical, counts);
    return new Scores(
        factors
            .rows()
            .factors()
            .zip(
                events.matrix().blocks(),
                (own, block) ->
                    new MemberVectors(
                        own,
                        sparse(block, Vectors.map(block.values(), strength::of)).stream()
                            .map(Neighbours::ofRow)
                            .toList())),
        factors.columns().factors().map(MemberVectors::of));
  }

  /** Returns scores by which every row gets the columns with the most entries. */
  Scores popular(Events events) {
    return new Scores(
        rows.map(own -> new MemberVectors(Matrix.of(own.size(), 1, (i, a) -> 1), own.sparse())),
        events.byColumn().map(links -> MemberVectors.of(links.ofCounts(n -> n))));
  }

  Scores plus(double weight, BlockMatrix neighbours) {
    return weight == 0
        ? this
        : new Scores(
            rows,
            columns.zip(
                neighbours.blocks(),
                (own, block) ->
                    new MemberVectors(
                        own.dense(), sparse(block, Vectors.times(weight, block.values())))));
  }

  Scores withoutFactors() {
    Blocks.Step<MemberVectors, MemberVectors> sparse =
        own -> new MemberVectors(Matrix.zeros(own.size(), 1), own.sparse());
    return new Scores(rows.map(sparse), columns.map(sparse));
  }

  private static List<SparseVector> sparse(EntryBlock block, double[] weights) {
    return IntStream.range(0, block.pattern().rows())
        .mapToObj(i -> SparseVector.ofRow(block.pattern(), weights, i))
        .toList();
  }
}
