package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;

/**
 * Adds the neighbours to the factors' scores, with a weight that makes their share mean the same on
 * any data.
 */
record Blend(Scores factors, BlockMatrix neighbours, double unit) {
  private static final int ROWS = 300;

  static Blend of(Events events, Scores factors, Neighbours kind) {
    BlockMatrix neighbours = kind.find(events);
    Probe probe = Probe.draw(events.matrix(), ROWS, 1, kind.seed());
    double own = probe.typicalScore(factors);
    double theirs = probe.typicalScore(factors.plus(1, neighbours).withoutFactors());
    // Factors that have faded leave no scale to match.
    return new Blend(factors, neighbours, theirs > 0 ? Math.max(own, 1e-3) / theirs : 0);
  }

  Scores at(double share) {
    return factors.plus(share * unit, neighbours);
  }
}
