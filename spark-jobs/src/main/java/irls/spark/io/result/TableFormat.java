package irls.spark.io.result;

import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import java.util.List;

/** How result tables are written: as a Parquet folder NAME, or as one file NAME.csv. */
public enum TableFormat {
  PARQUET,
  CSV;

  public void write(Folder folder, String name, Scan table) {
    write(folder, name, table, List.of(table.schema().fieldNames()));
  }

  /**
   * Takes the headings of a CSV file, which unlike the names of columns may be empty, alike or
   * absent.
   */
  public void write(Folder folder, String name, Scan table, List<String> headings) {
    Folder target = folder.child(this == CSV ? name + ".csv" : name);
    if (table instanceof SparkRows onSpark) {
      write(target, onSpark, headings);
    } else if (this == CSV) {
      CsvOutput.write(target, headings, (Pieces) table);
    } else {
      ParquetFiles.write(target, (Pieces) table);
    }
  }

  private void write(Folder target, SparkRows table, List<String> headings) {
    if (this == CSV) {
      CsvOutput.write(target, headings, table);
    } else {
      table.frame().write().parquet(target.path().toString());
    }
  }
}
