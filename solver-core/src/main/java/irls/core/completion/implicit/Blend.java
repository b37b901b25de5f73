package irls.core.completion.implicit;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Kept;

/**
 * Adds the neighbours to the factors' scores, with a weight that makes their share mean the same on
 * any data. It owns the neighbours.
 */
record Blend(Scores factors, BlockMatrix neighbours, double unit) implements Kept {
  /** So many rows' lists give the typical score. */
  private static final int ROWS = 300;

  /** Factors that have faded below this score leave no scale to match. */
  private static final double FADED = 1e-3;

  /** The factors' scores and their typical size, which any neighbours are matched to. */
  record Scale(Events events, Scores factors, Probe probe, double typical) {
    static Scale of(Events events, Scores factors, long seed) {
      Probe probe = Probe.draw(events.matrix(), ROWS, 1, seed);
      return new Scale(events, factors, probe, Math.max(probe.typicalScore(factors), FADED));
    }

    Blend blend(Neighbours kind) {
      BlockMatrix neighbours = kind.find(events);
      double theirs = probe.typicalScore(factors.plus(1, neighbours).withoutFactors());
      return new Blend(factors, neighbours, theirs > 0 ? typical / theirs : 0);
    }
  }

  Scores at(double share) {
    return factors.plus(share * unit, neighbours);
  }

  @Override
  public void close() {
    neighbours.close();
  }
}
