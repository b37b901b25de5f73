package irls.core.completion.variational;

import irls.core.completion.blocks.Links;
import irls.core.linalg.Matrix;
import irls.core.linalg.Pattern;

/** The fitted values at the entries of a block of rows. */
final class EntryFit {
  private EntryFit() {}

  /**
   * Returns each standardised value less its fitted one, given {@link PackedBeliefs} about the rows
   * and their partners.
   */
  static double[] misfit(Links links, Matrix rows, Matrix partners) {
    Pattern pattern = links.pattern();
    int rank = PackedBeliefs.unknowns(rows) - 1;
    double[] misfit =
        rank == 0
            ? new double[pattern.size()]
            : pattern.sample(rows.columnRange(0, rank), partners.columnRange(0, rank));
    double[] ofPartners = partners.column(rank);
    for (int i = 0; i < pattern.rows(); i++) {
      double bias = rows.get(i, rank);
      for (int e = pattern.start(i); e < pattern.start(i + 1); e++) {
        misfit[e] = links.values()[e] - misfit[e] - bias - ofPartners[pattern.column(e)];
      }
    }
    return misfit;
  }
}
