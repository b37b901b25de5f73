package irls.core.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.Triples;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.LowRankMatrix;

/** The estimate of {@link HmIrls}, with the factor of the longer side still in its blocks. */
public final class BlockFactors {
  private final BlockMatrix tall;
  private final Blocks<Matrix> left;
  private final Matrix right;
  private final boolean transposed;

  /** Holds left right', where {@code right} has orthogonal columns of about unit length. */
  BlockFactors(BlockMatrix tall, Blocks<Matrix> left, Matrix right) {
    this(tall, left, right, false);
  }

  private BlockFactors(BlockMatrix tall, Blocks<Matrix> left, Matrix right, boolean transposed) {
    this.tall = tall;
    this.left = left;
    this.right = right;
    this.transposed = transposed;
  }

  public Blocks<Matrix> rowFactors() {
    return transposed ? rightInBlocks() : left;
  }

  public Blocks<Matrix> columnFactors() {
    return transposed ? left : rightInBlocks();
  }

  /** Returns the root mean square misfit of the seen entries. */
  public double trainRmse() {
    return misfits().sum(misfit -> Moments.of(misfit.values()), Moments::plus).rootMeanSquare();
  }

  /** Returns the position and the misfit of each of the {@link Outliers}. */
  public Blocks<Triples> outliers() {
    double typical =
        left.sum(Matrix::norm, Math::hypot)
            / Math.sqrt((double) tall.rows().size() * tall.columns().size());
    double unit = Outliers.unit(typical);
    Magnitudes all =
        misfits().sum(misfit -> Magnitudes.of(misfit.values(), unit), Magnitudes::plus);
    double threshold = Outliers.threshold(all, typical);
    return misfits().map(misfit -> misfit.filter(r -> Math.abs(r) > threshold));
  }

  BlockFactors transpose() {
    return new BlockFactors(tall, left, right, !transposed);
  }

  LowRankMatrix collect() {
    LowRankMatrix whole = new LowRankMatrix(Matrix.stack(left.collect()), right);
    return transposed ? whole.transpose() : whole;
  }

  private Blocks<Triples> misfits() {
    Matrix shared = right;
    boolean flip = transposed;
    return tall.blocks().zip(left, (block, rows) -> misfit(block, rows, shared, flip));
  }

  private static Triples misfit(EntryBlock block, Matrix left, Matrix right, boolean flip) {
    Triples misfit =
        block.triples(Vectors.plus(block.values(), -1, block.pattern().sample(left, right)));
    return flip ? misfit.transpose() : misfit;
  }

  private Blocks<Matrix> rightInBlocks() {
    Matrix shared = right;
    Layout layout = tall.columns();
    return tall.blocks().map(b -> shared.rowRange(layout.start(b.index()), layout.end(b.index())));
  }
}
