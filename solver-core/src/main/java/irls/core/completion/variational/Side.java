package irls.core.completion.variational;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Exchange;
import irls.core.linalg.Matrix;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows or the columns between two updates.
 *
 * @param beliefs as {@link PackedBeliefs}
 * @param kept the blocks behind the beliefs
 */
record Side(SideData data, Blocks<Matrix> beliefs, List<Blocks<?>> kept, Learnt learnt) {
  /** What the driver knows of a side. */
  record Learnt(FeaturePrior prior, double[] ridges) implements Serializable {}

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

    Blocks<Exchange.Inbox> send() {
      return Exchange.send(
          side.data.links(),
          blocks,
          MemberUpdate.Updated::beliefs,
          (shares, own) -> ExpectedProducts.ofShares(shares, own.beliefs(), own.covariances()));
    }
  }

  int rank() {
    return learnt.prior().covariance().rows() - 1;
  }

  /** Regresses every member on its partners, then reweights: the prior follows the members. */
  Fresh update(
      Blocks<Exchange.Inbox> partners, double noise, InnerSolver solver, boolean keepsCovariances) {
    MemberUpdate update =
        new MemberUpdate(learnt.prior(), noise, solver, data.ownNoise(), keepsCovariances);
    Blocks<MemberUpdate.Updated> updated = data.with(beliefs).zip(partners, update::apply).keep();
    MemberUpdate.Totals totals =
        updated.sum(MemberUpdate.Updated::totals, MemberUpdate.Totals::plus);
    kept.forEach(Blocks::release);
    PriorRegression.Solved solved = data.regression().solve(totals.sums(), learnt.ridges());
    Learnt next = new Learnt(solved.prior(), data.regression().nextRidges(solved));
    return new Fresh(
        new Side(data, updated.map(MemberUpdate.Updated::beliefs), List.of(updated), next),
        updated,
        totals,
        totals.gain() - solved.cost());
  }

  /** Sends the beliefs of the columns. No row is long, so there is nothing to sum. */
  Blocks<Exchange.Inbox> send() {
    return Exchange.send(data.links(), beliefs, own -> own, (shares, own) -> Matrix.zeros(0, 0));
  }

  Side in(Basis basis) {
    return in(basis, 1);
  }

  /** Changes the basis, and the unit of the noise weights. */
  Side in(Basis basis, double weightUnit) {
    return new Side(
        data,
        beliefs.map(own -> basis.ofBeliefs(own, weightUnit)),
        kept,
        new Learnt(basis.of(learnt.prior()), learnt.ridges()));
  }

  /** Adds factors, which are computed from some kept blocks and have this prior variance. */
  Side widened(Blocks<Matrix> factors, Blocks<?> source, int added, double variance) {
    int rank = rank();
    Side wider = in(Basis.resizing(rank, rank + added, 1));
    IntStream.range(rank, rank + added)
        .forEach(a -> wider.learnt.prior().covariance().set(a, a, variance));
    return new Side(
        data,
        wider.beliefs.zip(
            factors,
            (own, more) ->
                own.columnRange(0, rank)
                    .beside(more)
                    .beside(own.columnRange(rank + added, own.columns()))),
        Stream.concat(kept.stream(), Stream.of(source)).toList(),
        wider.learnt);
  }
}
