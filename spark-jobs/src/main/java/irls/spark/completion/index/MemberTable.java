package irls.spark.completion.index;

import irls.spark.io.result.Folder;
import irls.spark.io.result.TableFormat;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table with a row for each member of one side. */
@FunctionalInterface
public interface MemberTable {
  Dataset<Row> frame();

  default void write(Folder folder, String name) {
    folder.writeTable(name, frame(), TableFormat.PARQUET);
  }
}
