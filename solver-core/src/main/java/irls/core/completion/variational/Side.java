package irls.core.completion.variational;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Kept;
import irls.core.completion.members.Inboxes;
import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The rows or the columns between two updates.
 *
 * @param beliefs as {@link PackedBeliefs}
 * @param kept the blocks behind the beliefs
 */
record Side(SideData data, Blocks<Matrix> beliefs, Kept kept, Learnt learnt) {
  /** What the driver knows of a side. */
  record Learnt(FeaturePrior prior, double[] ridges) implements Serializable {}

  /** A side whose members have been regressed, under its earlier prior. */
  record Regressed(
      SideData data,
      double[] ridges,
      Blocks<MemberUpdate.Updated> blocks,
      MemberUpdate.Totals totals) {
    /** Reweights: the prior follows the members. */
    Fresh refitPrior() {
      PriorRegression.Solved solved = data.regression().solve(totals.sums(), ridges);
      Learnt next = new Learnt(solved.prior(), data.regression().nextRidges(solved));
      return new Fresh(
          new Side(data, blocks.map(MemberUpdate.Updated::beliefs), blocks, next),
          blocks,
          totals,
          totals.gain() - solved.cost());
    }
  }

  /**
   * A side that has just been updated.
   *
   * @param bound its share of the evidence bound, without the misfit
   */
  record Fresh(
      Side side, Blocks<MemberUpdate.Updated> blocks, MemberUpdate.Totals totals, double bound) {
    double meanWeight() {
      return totals.noiseWeights() / totals.sums().count();
    }

    /** Changes the basis, and gives the noise weights the mean 1. */
    Side in(Basis basis) {
      return side.in(basis, meanWeight());
    }

    /** Returns the {@link ExpectedProducts} of each block's shares of the long columns. */
    Blocks<Matrix> productsOfShares() {
      return side.data
          .links()
          .zip(
              blocks,
              (links, own) ->
                  ExpectedProducts.ofShares(
                      links.shares().entries(), own.beliefs(), own.covariances()));
    }
  }

  int rank() {
    return learnt.prior().covariance().rows() - 1;
  }

  /** Regresses every member on its partners. The beliefs of this side are then released. */
  Regressed regress(Side other, double noise, InnerSolver solver) {
    MemberUpdate update = new MemberUpdate(learnt.prior(), noise, solver, data.role());
    return regress(update, update.receive(data.route(), other.beliefs, data.with(beliefs)));
  }

  /** Does the same for the columns, of which those of a table need the rows' covariances. */
  Regressed regress(Fresh rows, double noise, InnerSolver solver) {
    return rows.side.data.role().sendsCovariances()
        ? regress(
            new MemberUpdate(learnt.prior(), noise, solver, data.role()),
            Inboxes.withSums(data.route(), rows.side.beliefs, rows.productsOfShares()))
        : regress(rows.side, noise, solver);
  }

  private Regressed regress(MemberUpdate update, Inboxes inboxes) {
    try (kept;
        inboxes) {
      Blocks<MemberUpdate.Updated> updated =
          data.with(beliefs).zip(inboxes.blocks(), update::apply).keep();
      return new Regressed(
          data,
          learnt.ridges(),
          updated,
          updated.sum(MemberUpdate.Updated::totals, MemberUpdate.Totals::plus));
    }
  }

  /** Changes the basis, and the unit of the noise weights. */
  private Side in(Basis basis, double weightUnit) {
    return new Side(
        data,
        beliefs.map(own -> basis.ofBeliefs(own, weightUnit)),
        kept,
        new Learnt(basis.of(learnt.prior()), learnt.ridges()));
  }

  /** Adds factors that are 0, and have this prior variance. */
  Side widened(int added, double variance) {
    int rank = rank();
    Side wider = in(Basis.resizing(rank, rank + added, 1), 1);
    IntStream.range(rank, rank + added)
        .forEach(a -> wider.learnt.prior().covariance().set(a, a, variance));
    return wider;
  }

  /** Replaces the last factors, and takes over the blocks that they are derived from. */
  Side withLastFactors(Blocks<Matrix> factors, Kept source) {
    int rank = rank();
    return new Side(
        data,
        beliefs.zip(
            factors,
            (own, last) ->
                own.columnRange(0, rank - last.columns())
                    .beside(last)
                    .beside(own.columnRange(rank, own.columns()))),
        Kept.all(kept, source),
        learnt);
  }
}
