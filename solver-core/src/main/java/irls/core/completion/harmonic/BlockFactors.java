package irls.core.completion.harmonic;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Moments;
import irls.core.completion.blocks.ShortSide;
import irls.core.completion.blocks.SparseRows;
import irls.core.completion.blocks.ThreadBlocks;
import irls.core.completion.blocks.Triples;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.LowRankMatrix;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The estimate of HM-IRLS, with its factors still in their blocks. */
public final class BlockFactors {
  /** Describes an entry and its fitted value. */
  @FunctionalInterface
  public interface Listing<T> extends Serializable {
    T of(int row, int column, double value, double fitted);
  }

  /** A misfit below this share of the typical fitted value is never an outlier. */
  private static final double ROUNDING = 1e-6;

  private final ShortSide side;
  private final Blocks<Matrix> left;
  private final Blocks<Matrix> right;
  private final boolean transposed;
  private final RankChoice choice;

  BlockFactors(ShortSide side, Blocks<Matrix> left, Blocks<Matrix> right) {
    this(side, left, right, false, null);
  }

  private BlockFactors(
      ShortSide side,
      Blocks<Matrix> left,
      Blocks<Matrix> right,
      boolean transposed,
      RankChoice choice) {
    this.side = side;
    this.left = left;
    this.right = right;
    this.transposed = transposed;
    this.choice = choice;
  }

  /** Returns an estimate of a matrix that is in one block. */
  public static BlockFactors of(BlockMatrix matrix, LowRankMatrix estimate) {
    return new BlockFactors(
        ShortSide.of(matrix, 1),
        ThreadBlocks.of(List.of(estimate.left())),
        ThreadBlocks.of(List.of(estimate.right())));
  }

  public int rank() {
    return choice != null ? choice.rank() : right.sum(Matrix::columns, Math::max);
  }

  /** Returns how the rank was found, unless it was given. */
  public Optional<RankChoice> choice() {
    return Optional.ofNullable(choice).filter(found -> found.errors().length > 0);
  }

  public Blocks<Matrix> rowFactors() {
    return transposed ? side.inBlocks(right) : left;
  }

  public Blocks<Matrix> columnFactors() {
    return transposed ? left : side.inBlocks(right);
  }

  /** Returns the root mean square misfit of the seen entries. */
  public double trainRmse() {
    return side.entries()
        .sum(fitted(), (block, x) -> Moments.of(misfit(block, x)), Moments::plus)
        .rootMeanSquare();
  }

  /** Returns the entries whose misfit is beyond so many standard deviations of their noise. */
  public <T> Blocks<List<T>> outliers(double deviations, Listing<T> listing) {
    Blocks<double[]> fitted = fitted();
    double typical = fitted.sum(Moments::of, Moments::plus).rootMeanSquare();
    double unit = typical > 0 ? typical : 1;
    NoiseProfile noise =
        side.entries()
            .sum(
                fitted,
                (block, x) -> NoiseProfile.of(x, misfit(block, x), unit),
                NoiseProfile::plus);
    double[] thresholds =
        Vectors.map(
            noise.deviations(), deviation -> unit * Math.max(deviations * deviation, ROUNDING));
    boolean flip = transposed;
    return side.matrix()
        .blocks()
        .zip(
            fitted,
            (block, x) ->
                beyond(
                    value -> thresholds[NoiseProfile.level(value, unit)],
                    flip ? block.triples().transpose() : block.triples(),
                    x,
                    listing));
  }

  /** Returns, for each rank up to this one, the errors of that many components at other entries. */
  Matrix errorsAt(ShortSide others) {
    return Matrix.stack(
            others
                .toRows(
                    left,
                    right,
                    (block, rows, partners) -> {
                      Matrix errors = Matrix.zeros(block.values().length, rows.columns());
                      for (int i = 0; i < rows.rows(); i++) {
                        for (int e = block.pattern().start(i);
                            e < block.pattern().start(i + 1);
                            e++) {
                          double error = block.values()[e];
                          for (int a = 0; a < rows.columns(); a++) {
                            error -= rows.get(i, a) * partners.get(block.pattern().column(e), a);
                            errors.set(e, a, error);
                          }
                        }
                      }
                      return errors;
                    })
                .collect())
        .transpose();
  }

  BlockFactors transpose() {
    return new BlockFactors(side, left, right, !transposed, choice);
  }

  BlockFactors with(RankChoice found) {
    return new BlockFactors(side, left, right, transposed, found);
  }

  public LowRankMatrix collect() {
    LowRankMatrix whole =
        new LowRankMatrix(Matrix.stack(left.collect()), Matrix.stack(right.collect()));
    return transposed ? whole.transpose() : whole;
  }

  private Blocks<double[]> fitted() {
    return side.toRows(
        left, right, (block, rows, partners) -> block.pattern().sample(rows, partners));
  }

  private static double[] misfit(SparseRows block, double[] fitted) {
    return Vectors.plus(block.values(), -1, fitted);
  }

  private static <T> List<T> beyond(
      DoubleUnaryOperator threshold, Triples at, double[] fitted, Listing<T> listing) {
    return IntStream.range(0, fitted.length)
        .filter(e -> Math.abs(at.values()[e] - fitted[e]) > threshold.applyAsDouble(fitted[e]))
        .mapToObj(e -> listing.of(at.rows()[e], at.columns()[e], at.values()[e], fitted[e]))
        .toList();
  }
}
