package irls.spark.imputation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.when;

import irls.spark.io.result.Folder;
import irls.spark.io.result.TableFormat;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;

/**
 * Writes {@code filled} and {@code filled_sd}, which both have the rows and columns of the input.
 */
record FilledTables(Table table, ValueColumns columns, Imputation fit, TableFormat format) {
  void write(List<String> names, Folder folder) {
    List<Field> fields = new ArrayList<>(columns.fields());
    IntStream.range(0, table.width())
        .forEach(c -> fields.add(new Field(c, Field.Kind.ANY, given(c))));
    Dataset<Row> input = keepsText() ? table.readInOrder(fields) : table.readTyped(fields);
    Dataset<Row> all =
        Filling.added(
            input, columns.fields().stream().map(field -> col(field.name())).toList(), fit.model());
    Column[] filled =
        IntStream.range(0, table.width()).mapToObj(c -> col(given(c))).toArray(Column[]::new);
    Column[] deviations = filled.clone();
    for (int j = 0; j < columns.positions().size(); j++) {
      int c = columns.positions().get(j);
      filled[c] = filled(j, fields.get(j), input.schema().apply(given(c)).dataType());
      deviations[c] = Filling.deviation(j);
    }
    folder.writeTable(
        "filled", all.select(filled).toDF(names.toArray(String[]::new)), format, table.header());
    folder.writeTable(
        "filled_sd",
        all.select(deviations).toDF(names.toArray(String[]::new)),
        format,
        table.header());
  }

  /** From text to CSV, a given cell keeps its very digits. */
  private boolean keepsText() {
    return table.isUntyped() && format == TableFormat.CSV;
  }

  /** A column with gaps becomes one of doubles, unless it is of floats. */
  private Column filled(int j, Field number, DataType type) {
    String given = given(number.column());
    if (keepsText()) {
      return when(expr("try_cast(" + given + " as double)").equalTo(col(number.name())), col(given))
          .otherwise(Filling.value(j).cast(DataTypes.StringType));
    }
    if (type.equals(DataTypes.FloatType)) {
      return Filling.value(j).cast(type);
    }
    return fit.gaps(j) == 0 && type instanceof NumericType ? col(given) : Filling.value(j);
  }

  private static String given(int column) {
    return "given" + column;
  }
}
