package irls.spark.io.input;

import irls.spark.io.Frames;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import irls.spark.io.table.WideTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The entries in some columns of a table. */
public record TableEntries(Table table, EntryColumns columns, Optional<Integer> time)
    implements EntrySource {
  @Override
  public String name() {
    return table.name();
  }

  @Override
  public List<String> idNames() {
    return columns.names().subList(0, 2);
  }

  @Override
  public Dataset<Row> read() {
    return table.read(columns.fields());
  }

  @Override
  public Dataset<Row> readInOrder() {
    if (time.isEmpty()) {
      return table.readInOrder(columns.fields());
    }
    List<Field> fields = new ArrayList<>(columns.fields());
    fields.add(new Field(time.get(), Field.Kind.TIME, "time"));
    return Frames.sortedBy("time", table.readInOrder(fields));
  }

  @Override
  public String order() {
    return time.map(
            column ->
                "the latest by "
                    + (table.header().isEmpty()
                        ? "field " + (column + 1)
                        : "'" + table.header().get(column) + "'"))
        .orElse("the last in the file, as no --time-col was given,");
  }

  @Override
  public Optional<Dataset<Row>> readWithPlaces() {
    List<Field> fields = new ArrayList<>(columns.fields());
    fields.add(Field.place("place"));
    return Optional.of(table.readInOrder(fields));
  }

  @Override
  public boolean isUntyped() {
    return table.isUntyped();
  }

  @Override
  public String units() {
    return table instanceof WideTable ? "cells" : "rows";
  }
}
