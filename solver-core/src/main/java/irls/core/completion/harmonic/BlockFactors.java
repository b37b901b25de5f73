package irls.core.completion.harmonic;

import irls.core.completion.Outlier;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.EntryBlock;
import irls.core.completion.blocks.Layout;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.ThreadBlocks;
import irls.core.completion.blocks.Triples;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.LowRankMatrix;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The estimate of HM-IRLS, with the factor of the longer side still in its blocks. */
public final class BlockFactors {

  private static final double ROUNDING = 1e-6;

  private final BlockMatrix tall;
  private final Blocks<Matrix> left;
  private final Matrix right;
  private final boolean transposed;

  BlockFactors(BlockMatrix tall, Blocks<Matrix> left, Matrix right) {
    this(tall, left, right, false);
  }

  private BlockFactors(BlockMatrix tall, Blocks<Matrix> left, Matrix right, boolean transposed) {
    this.tall = tall;
    this.left = left;
    this.right = right;
    this.transposed = transposed;
  }

  /** Returns an estimate of a matrix that is in one block. */
  public static BlockFactors of(BlockMatrix matrix, LowRankMatrix estimate) {
    return new BlockFactors(matrix, ThreadBlocks.of(List.of(estimate.left())), estimate.right());
  }

  public Blocks<Matrix> rowFactors() {
    return transposed ? rightInBlocks() : left;
  }

  public Blocks<Matrix> columnFactors() {
    return transposed ? left : rightInBlocks();
  }

  /** Returns the root mean square misfit of the seen entries. */
  public double trainRmse() {
    return tall.blocks()
        .sum(fitted(), (block, x) -> Moments.of(misfit(block, x)), Moments::plus)
        .rootMeanSquare();
  }

  /** Returns the entries whose misfit is beyond so many standard deviations of their noise. */
  public Blocks<List<Outlier>> outliers(double deviations) {
    Blocks<double[]> fitted = fitted();
    double typical = fitted.sum(Moments::of, Moments::plus).rootMeanSquare();
    double unit = typical > 0 ? typical : 1;
    NoiseProfile noise =
        tall.blocks()
            .sum(
                fitted,
                (block, x) -> NoiseProfile.of(x, misfit(block, x), unit),
                NoiseProfile::plus);
    double[] thresholds =
        Vectors.map(
            noise.deviations(), deviation -> unit * Math.max(deviations * deviation, ROUNDING));
    boolean flip = transposed;
    return tall.blocks()
        .zip(
            fitted,
            (block, x) ->
                beyond(value -> thresholds[NoiseProfile.level(value, unit)], block, x, flip));
  }

  BlockFactors transpose() {
    return new BlockFactors(tall, left, right, !transposed);
  }

  public LowRankMatrix collect() {
    LowRankMatrix whole = new LowRankMatrix(Matrix.stack(left.collect()), right);
    return transposed ? whole.transpose() : whole;
  }

  private Blocks<double[]> fitted() {
    Matrix shared = right;
    return tall.blocks().zip(left, (block, rows) -> block.pattern().sample(rows, shared));
  }

  private static double[] misfit(EntryBlock block, double[] fitted) {
    return Vectors.plus(block.values(), -1, fitted);
  }

  private static List<Outlier> beyond(
      DoubleUnaryOperator threshold, EntryBlock block, double[] fitted, boolean flip) {
    Triples at = flip ? block.triples().transpose() : block.triples();
    return IntStream.range(0, fitted.length)
        .filter(e -> Math.abs(at.values()[e] - fitted[e]) > threshold.applyAsDouble(fitted[e]))
        .mapToObj(e -> new Outlier(at.rows()[e], at.columns()[e], at.values()[e], fitted[e]))
        .toList();
  }

  private Blocks<Matrix> rightInBlocks() {
    Matrix shared = right;
    Layout layout = tall.columns();
    return tall.blocks().map(b -> shared.rowRange(layout.start(b.index()), layout.end(b.index())));
  }
}
