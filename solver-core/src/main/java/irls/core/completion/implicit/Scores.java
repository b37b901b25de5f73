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

/**
 * Both sides as vectors whose products are the scores, in their blocks. A row's sparse part is its
 * entries, so that neighbours can be added.
 */
public record Scores(
    Blocks<Matrix> rowFactors,
    Blocks<EntryBlock> entries,
    Strength strength,
    Blocks<MemberVectors> columns) {

  /** Returns the factors' scores. */
  static Scores of(Events events, Factors factors) {
    return new Scores(
        factors.rows().factors(),
        events.matrix().blocks(),
        new Strength(events.typical(), factors.loss().counts()),
        factors.columns().factors().map(MemberVectors::of));
  }

  public Blocks<MemberVectors> rows() {
    return rows(block -> IntStream.range(0, block.pattern().rows()).toArray());
  }

  /** Returns some rows of each block, which are counted within it. */
  Blocks<MemberVectors> rows(Blocks.Step<EntryBlock, int[]> choice) {
    Strength weight = strength;
    return rowFactors.zip(
        entries,
        (own, block) -> {
          int[] chosen = choice.apply(block);
          return new MemberVectors(
              own.selectRows(chosen),
              IntStream.of(chosen).mapToObj(i -> links(block, i, weight)).toList());
        });
  }

  /** Returns scores by which every row gets the columns with the most entries. */
  Scores popular(Events events) {
    return with(
        rowFactors.map(own -> Matrix.of(own.rows(), 1, (i, a) -> 1)),
        events.byColumn().map(links -> MemberVectors.of(links.ofCounts(n -> n))));
  }

  Scores plus(double weight, BlockMatrix neighbours) {
    return weight == 0
        ? this
        : with(
            rowFactors,
            columns.zip(
                neighbours.blocks(),
                (own, block) ->
                    new MemberVectors(
                        own.dense(), sparse(block, Vectors.times(weight, block.values())))));
  }

  Scores withoutFactors() {
    return with(
        rowFactors.map(own -> Matrix.zeros(own.rows(), 1)),
        columns.map(own -> new MemberVectors(Matrix.zeros(own.size(), 1), own.sparse())));
  }

  private Scores with(Blocks<Matrix> ofRows, Blocks<MemberVectors> ofColumns) {
    return new Scores(ofRows, entries, strength, ofColumns);
  }

  private static SparseVector links(EntryBlock block, int row, Strength strength) {
    SparseVector seen = SparseVector.ofRow(block.pattern(), block.values(), row);
    return Neighbours.ofRow(
        new SparseVector(seen.indices(), Vectors.map(seen.weights(), strength::of)));
  }

  private static List<SparseVector> sparse(EntryBlock block, double[] weights) {
    return IntStream.range(0, block.pattern().rows())
        .mapToObj(i -> SparseVector.ofRow(block.pattern(), weights, i))
        .toList();
  }
}
