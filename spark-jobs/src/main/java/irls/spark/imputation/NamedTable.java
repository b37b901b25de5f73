package irls.spark.imputation;

import irls.spark.io.DateOrder;
import irls.spark.io.rows.Scan;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** An input table whose columns have distinct names, and where it is read. */
record NamedTable(Table table, List<String> names, DateOrder dates, boolean onThreads) {
  static NamedTable of(Table table, DateOrder dates, boolean onThreads) {
    return new NamedTable(
        table,
        Field.all(table.headings(), List.of(), List.of()).stream().map(Field::name).toList(),
        dates,
        onThreads);
  }

  int position(String name) {
    return Table.find(names, name).orElseGet(() -> table.position(name));
  }

  List<Field> fields(Roles roles) {
    List<Field> fields = new ArrayList<>();
    BiConsumer<List<String>, Field.Kind> add =
        (columns, kind) ->
            columns.forEach(
                name -> fields.add(new Field(position(name), kind, "input" + fields.size())));
    add.accept(roles.numbers(), Field.Kind.NUMBER);
    add.accept(roles.texts(), Field.Kind.ANY);
    roles.times().forEach(name -> fields.add(time(position(name))));
    return fields;
  }

  Field time(int column) {
    return Field.time(table, column, "input_time", dates);
  }

  Scan read(Roles roles) {
    return table.scan(fields(roles), onThreads);
  }
}
