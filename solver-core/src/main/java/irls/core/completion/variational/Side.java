package irls.core.completion.variational;

import irls.core.completion.Prior;
import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Links;
import irls.core.completion.variational.MemberUpdate.Totals;
import irls.core.completion.variational.MemberUpdate.Updated;
import irls.core.linalg.Cholesky;
import irls.core.linalg.Matrix;

/**
 * The rows or the columns in variational IRLS.
 *
 * @param beliefs as {@link PackedBeliefs}
 * @param kept the blocks behind the beliefs
 * @param divergence the Kullback-Leibler divergence of the beliefs from the prior
 * @param misfit the expected squared misfit, if the last update measured it
 */
record Side(
    Blocks<Links> links,
    Blocks<Matrix> beliefs,
    Blocks<?> kept,
    Prior prior,
    double divergence,
    double misfit) {

  static Side start(Blocks<Links> links, Blocks<Matrix> beliefs, Prior prior) {
    return new Side(links, beliefs, beliefs, prior, 0, 0);
  }

  /** Returns the side that is updated first, and so needs no beliefs to start from. */
  static Side first(Blocks<Links> links, Prior prior) {
    return start(links, links.map(block -> Matrix.zeros(block.members(), 0)), prior);
  }

  /** Regresses every member on the other side, then reweights: the prior follows the members. */
  Side update(Side other, double noise, boolean measure) {
    MemberUpdate update = new MemberUpdate(prior, noise, measure);
    Blocks<Updated> updated = links.zip(other.send(), update::apply).keep();
    Totals totals = updated.sum(Updated::totals, Totals::plus);
    kept.release();

    Prior fitted = Priors.fit(totals.moments());
    int last = totals.moments().rows() - 1;
    double members = totals.moments().get(last, last);
    double priorVolume = Cholesky.of(fitted.covariance()).orElseThrow().logDeterminant();
    double newDivergence = (members * priorVolume - totals.logDeterminant()) / 2;
    return new Side(
        links, updated.map(Updated::beliefs), updated, fitted, newDivergence, totals.misfit());
  }

  /** Returns, for each block of the other side, the beliefs about its partners. */
  Blocks<Matrix> send() {
    return Links.send(links, beliefs, members -> members);
  }
}
