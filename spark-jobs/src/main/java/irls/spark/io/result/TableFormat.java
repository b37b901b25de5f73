package irls.spark.io.result;

import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;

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
      DataFrameWriter<Row> writer = table.frame().write();
      // Lists of numbers are mostly factors, for which Parquet would build a dictionary in vain.
      Stream.of(table.schema().fields())
          .filter(
              field ->
                  field.dataType() instanceof ArrayType list
                      && list.elementType().equals(DataTypes.DoubleType))
          .forEach(
              field ->
                  writer.option(
                      "parquet.enable.dictionary#" + field.name() + ".list.element", false));
      writer.parquet(target.path().toString());
    }
  }
}
