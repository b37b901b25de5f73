package irls.spark.completion.model;

import irls.spark.io.result.Folder;
import irls.spark.io.result.StoredTable;
import irls.spark.io.result.TableFormat;
import irls.spark.io.rows.SparkRows;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The only columns that a model's lists may have, or the columns or pairs that they must not.
 *
 * @param ids column ids, or pairs of a row id and a column id
 */
public record ListFilter(boolean only, Dataset<Row> ids) {
  private static final String ONLY = "only-";
  private static final String EXCLUDE = "exclude-";

  CompletionModel narrow(CompletionModel model) {
    return only ? Selection.onlyColumns(model, ids) : Selection.excluding(model, ids);
  }

  /** Writes a table for each filter. Their order has no effect on the lists. */
  static void save(List<ListFilter> filters, Folder folder) {
    for (int i = 0; i < filters.size(); i++) {
      ListFilter filter = filters.get(i);
      TableFormat.PARQUET.write(
          folder, (filter.only ? ONLY : EXCLUDE) + i, SparkRows.of(filter.ids));
    }
  }

  static List<ListFilter> load(Folder folder, Supplier<SparkSession> spark) {
    return folder.names().stream()
        .filter(name -> name.matches("(" + ONLY + "|" + EXCLUDE + ")\\d+"))
        .map(
            name ->
                new ListFilter(name.startsWith(ONLY), new StoredTable(folder, name, spark).frame()))
        .toList();
  }
}
