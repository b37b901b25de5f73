package irls.core.completion.implicit;

import java.io.Serializable;

/**
 * The settings of a fit and, if they were searched for, the NDCG@20 on held-out entries of so many
 * rows.
 *
 * @param popularNdcg that of the most popular columns
 */
public record SearchResult(Tuning tuning, Basis basis, int rows, double ndcg, double popularNdcg)
    implements Serializable {
  /** Where the settings come from. */
  public enum Basis {
    GIVEN,
    TOO_FEW_ROWS,
    SEARCHED
  }

  static SearchResult unsearched(Tuning tuning, Basis basis) {
    return new SearchResult(tuning, basis, 0, 0, 0);
  }

  /**
   * Returns about the NDCG's standard error. A list's lies between 0 and 1, and is seldom near 1.
   */
  public double standardError() {
    return Math.sqrt(ndcg / (2 * rows));
  }
}
