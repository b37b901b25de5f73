package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Moments;
import irls.core.completion.harmonic.BlockFactors;
import irls.core.completion.harmonic.BlockSolver;
import irls.core.completion.harmonic.iteration.IrlsOptions;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.solve.Controls;
import irls.core.solve.Opening;
import irls.core.solve.Result;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * A second start for a fit to few entries. There the leading singular vectors sit on a few rows,
 * and mean-field sweeps from them lose real factors. Belief propagation, which is the leave-one-out
 * start of HM-IRLS, still finds those.
 */
final class SecondStart {
  /**
   * On planted matrices, factors were lost at up to 10 entries for each row and column together.
   */
  private static final double MAX_ENTRIES_PER_MEMBER = 16;

  private static final int MIN_ENTRIES = 100;

  /**
   * A fit whose error is below this share of the values' deviation has lost nothing that matters.
   */
  private static final double MIN_ERROR = 0.1;

  /**
   * The start is tried if its leave-one-out error is below this share of the fit's expected error.
   */
  private static final double PROMISING = 0.97;

  /**
   * Up to this many entries, a sweep in the driver takes less time than scheduling one on Spark.
   */
  private static final int LOCAL_ENTRIES = 100_000;

  private static final int MAX_SWEEPS = 100;

  /**
   * The errors have settled once those of this many sweeps lie within this ratio. A rise counts as
   * much as a fall, because a factor that is about to be found often raises the error at first.
   */
  private static final int SETTLED_SWEEPS = 6;

  private static final double SETTLED_RATIO = 1.002;

  /**
   * The first variance of a bias, as a share of that of the values. At 0, biases could never grow.
   */
  private static final double BIAS_VARIANCE = 0.02;

  private SecondStart() {}

  /** Returns a model to start from, if one predicts the entries better than a fit has. */
  static Optional<EarlierPosterior> beating(BlockPosterior fit, BlockMatrix matrix, long seed) {
    Moments values = matrix.values();
    int rows = matrix.rows().size();
    int columns = matrix.columns().size();
    if (values.count() < MIN_ENTRIES
        || values.count() > MAX_ENTRIES_PER_MEMBER * (rows + columns)
        || Math.min(rows, columns) < 2) {
      return Optional.empty();
    }
    double error = fit.expectedRmse();
    if (error <= MIN_ERROR * values.deviation()) {
      return Optional.empty();
    }
    boolean local = values.count() <= LOCAL_ENTRIES;
    BlockMatrix source = local ? BlockMatrix.of(matrix.collect(), columns) : matrix;
    BlockMatrix centred =
        source.withValues(
            source.blocks().map(block -> Vectors.map(block.values(), y -> y - values.mean())));
    Result<BlockFactors> found = propagate(centred, seed);
    double left = found.trace().get(found.iterations() - 1).residual();
    if (left >= PROMISING * error) {
      centred.close();
      return Optional.empty();
    }
    BlockFactors factors =
        local ? BlockFactors.of(matrix, found.estimate().collect()) : found.estimate();
    double biasVariance = BIAS_VARIANCE * values.deviation() * values.deviation();
    return Optional.of(
        new EarlierPosterior(
            new Predictor(values.mean(), left * left / 2, values.min(), values.max()),
            found.estimate().rank(),
            () -> factors.rowFactors().map(own -> beliefs(own, biasVariance)),
            () -> factors.columnFactors().map(own -> beliefs(own, biasVariance))));
  }

  /** Runs belief propagation until its leave-one-out errors have settled. */
  static Result<BlockFactors> propagate(BlockMatrix centred, long seed) {
    IrlsOptions ofAnyRank =
        new IrlsOptions(
            new Controls(MAX_SWEEPS, 0, seed),
            OptionalInt.empty(),
            0,
            false,
            Opening.LEAVE_ONE_OUT,
            OptionalInt.empty());
    DescriptiveStatistics latest = new DescriptiveStatistics(SETTLED_SWEEPS);
    return new BlockSolver(ofAnyRank)
        .startAlone(
            centred,
            (sweep, estimate) -> {
              latest.addValue(sweep.residual());
              return latest.getN() < SETTLED_SWEEPS
                  || latest.getMax() > SETTLED_RATIO * latest.getMin();
            });
  }

  private static List<Belief> beliefs(Matrix factors, double biasVariance) {
    return IntStream.range(0, factors.rows())
        .mapToObj(i -> new Belief(factors.row(i), 0, new double[factors.columns()], biasVariance))
        .toList();
  }
}
