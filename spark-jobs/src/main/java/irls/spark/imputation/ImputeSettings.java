package irls.spark.imputation;

import irls.core.imputation.TableFit;
import irls.core.solve.Controls;
import irls.core.solve.Require;
import irls.spark.session.Engine;

/**
 * How a table's model is fitted.
 *
 * @param partitions the number of blocks, or 0 to suit the cores and the size
 */
public record ImputeSettings(TableFit fit, Engine engine, int partitions) {
  public static final Controls USUAL = new Controls(200, 5e-4, 0);

  /** With more columns, Spark takes minutes to compile the code that reads and writes a row. */
  public static final int MOST_COLUMNS = 2000;

  /** A row's covariances grow with the square of the rank. */
  private static final int MOST_RANK = 128;

  public ImputeSettings {
    Require.between("the rank", fit.rank(), 1, MOST_RANK);
  }
}
