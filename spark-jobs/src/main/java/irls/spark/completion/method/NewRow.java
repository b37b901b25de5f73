package irls.spark.completion.method;

import java.util.List;
import org.apache.spark.sql.Row;

/**
 * The entries of a row to fold in, by ascending column index.
 *
 * @param columns their stored members
 */
public record NewRow(int[] indices, List<Row> columns, double[] values, double[] weights) {}
