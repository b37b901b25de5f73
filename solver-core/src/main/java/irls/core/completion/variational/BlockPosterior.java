package irls.core.completion.variational;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.completion.blocks.Moments;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;
import java.util.List;
import java.util.stream.IntStream;

/** The estimate of variational IRLS in the data's units, with both sides in their blocks. */
public final class BlockPosterior {
  private final Side rows;
  private final Side columns;
  private final double deviation;
  private final Predictor predictor;

  private final Units units;

  BlockPosterior(Side rows, Side columns, double noise, Moments values) {
    this.rows = rows;
    this.columns = columns;
    this.deviation = values.deviation();
    this.predictor =
        new Predictor(values.mean(), noise * deviation * deviation, values.min(), values.max());
    this.units = Units.of(rows.prior().intercept().length - 1, deviation);
  }

  public Predictor predictor() {
    return predictor;
  }

  public Prior rowPrior() {
    return units.apply(rows.prior());
  }

  public Prior columnPrior() {
    return units.apply(columns.prior());
  }

  public Blocks<List<Belief>> rowBeliefs() {
    return beliefs(rows, units);
  }

  public Blocks<List<Belief>> columnBeliefs() {
    return beliefs(columns, units);
  }

  /** Returns the root mean square misfit of the seen entries, under the given limits. */
  public double trainRmse(Predictor limits) {
    double scale = deviation;
    Blocks<Matrix[]> both =
        rows.beliefs().zip(columns.send(), (own, sent) -> new Matrix[] {own, sent});
    return rows.links()
        .sum(both, (links, pair) -> misfit(links, pair[0], pair[1], limits, scale), Moments::plus)
        .rootMeanSquare();
  }

  private static Moments misfit(
      Links links, Matrix own, Matrix partners, Predictor limits, double scale) {
    Pattern pattern = links.pattern();
    int rank = own.columns() / 2 - 1;
    double[] misfit = pattern.sample(own.columnRange(0, rank), partners.columnRange(0, rank));
    for (int i = 0; i < pattern.rows(); i++) {
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        double fitted = misfit[e] + own.get(i, rank) + partners.get(pattern.column(e), rank);
        double value = limits.mean() + scale * links.values()[e];
        misfit[e] = value - limits.clip(limits.mean() + scale * fitted);
      }
    }
    return Moments.of(misfit);
  }

  private static Blocks<List<Belief>> beliefs(Side side, Units units) {
    return side.beliefs()
        .map(
            standardised -> {
              Matrix members = units.apply(standardised);
              return IntStream.range(0, members.rows())
                  .mapToObj(i -> PackedBeliefs.unpack(members.row(i)))
                  .toList();
            });
  }
}
