package irls.spark.imputation;

import irls.spark.completion.engine.LazyEngine;
import irls.spark.io.ColumnTypes;
import irls.spark.io.Frames;
import irls.spark.io.result.Folder;
import irls.spark.io.result.TableFormat;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import irls.spark.io.table.Field;
import irls.spark.io.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Writes {@code filled} and {@code filled_sd}, which both have the rows and columns of the input.
 * The rows are filled once and kept, so that both tables have them in one order.
 */
record FilledTables(Table table, ValueColumns columns, Imputation fit, TableFormat format) {
  /**
   * Gives one cell of a column of numbers, from what the input has, the filled value and its
   * deviation.
   */
  private interface Cell extends Serializable {
    Object of(int column, Object given, double value, double deviation);
  }

  void write(List<String> names, Folder folder, boolean onThreads, LazyEngine engine) {
    List<Field> fields =
        new ArrayList<>(
            IntStream.range(0, table.width())
                .mapToObj(c -> new Field(c, Field.Kind.ANY, "given" + c))
                .toList());
    fields.addAll(columns.fields());
    // From text to CSV, a given cell keeps its very digits.
    boolean asText = table.isUntyped() && format == TableFormat.CSV;
    Scan input =
        engine.fix(
            filled(asText ? table.scan(fields, onThreads) : table.scanTyped(fields, onThreads)));
    DataType[] types =
        Stream.of(input.schema().fields())
            .limit(table.width())
            .map(StructField::dataType)
            .toArray(DataType[]::new);

    List<DataType> filledTypes =
        IntStream.range(0, columns.positions().size())
            .mapToObj(
                j ->
                    asText
                        ? DataTypes.StringType
                        : filledType(j, types[columns.positions().get(j)]))
            .toList();
    Cell value =
        (j, given, filled, sd) ->
            asText ? text(given, filled) : number(given, filled, filledTypes.get(j));
    Cell deviation = (j, given, filled, sd) -> number(null, sd, DataTypes.DoubleType);
    format.write(
        folder, "filled", rows(input, schema(names, types, filledTypes), value), table.header());
    format.write(
        folder,
        "filled_sd",
        rows(
            input,
            schema(names, types, Collections.nCopies(filledTypes.size(), DataTypes.DoubleType)),
            deviation),
        table.header());
  }

  /** A column with gaps becomes one of doubles, unless it is of floats. */
  private DataType filledType(int j, DataType given) {
    return given.equals(DataTypes.FloatType) || (fit.gaps(j) == 0 && given instanceof NumericType)
        ? given
        : DataTypes.DoubleType;
  }

  /**
   * Takes the given cells and then the numbers. Returns the former, in which a gap is null, and the
   * two arrays of {@link Filling}.
   */
  private Scan filled(Scan input) {
    int width = table.width();
    int[] positions = positions();
    Filling filling = new Filling(fit.model());
    return input.map(
        ColumnTypes.joined(ColumnTypes.first(input.schema(), width), Filling.COLUMNS),
        row -> {
          Object[] cells =
              RowCells.of(
                  RowCells.slice(row, 0, width),
                  RowCells.of(filling.of(RowCells.slice(row, width, row.size()))));
          IntStream.range(0, positions.length)
              .filter(j -> row.isNullAt(width + j))
              .forEach(j -> cells[positions[j]] = null);
          return RowFactory.create(cells);
        });
  }

  private Scan rows(Scan filled, StructType schema, Cell cell) {
    int width = table.width();
    int[] positions = positions();
    return filled.map(
        schema,
        row -> {
          Object[] cells = Arrays.copyOf(RowCells.of(row), width);
          double[] values = Frames.doubles(row, width);
          double[] deviations = Frames.doubles(row, width + 1);
          for (int j = 0; j < positions.length; j++) {
            cells[positions[j]] = cell.of(j, cells[positions[j]], values[j], deviations[j]);
          }
          return RowFactory.create(cells);
        });
  }

  private int[] positions() {
    return columns.positions().stream().mapToInt(c -> c).toArray();
  }

  private StructType schema(List<String> names, DataType[] given, List<DataType> ofNumbers) {
    DataType[] types = given.clone();
    IntStream.range(0, ofNumbers.size())
        .forEach(j -> types[columns.positions().get(j)] = ofNumbers.get(j));
    return ColumnTypes.of(names, c -> types[c]);
  }

  /** A number with a decimal comma or separated thousands is written anew. */
  private static String text(Object given, double value) {
    return given instanceof String digits && NumberUtils.toDouble(digits, Double.NaN) == value
        ? digits
        : Double.isNaN(value) ? null : Double.toString(value);
  }

  private static Object number(Object given, double value, DataType type) {
    if (Double.isNaN(value)) {
      return null;
    }
    return type.equals(DataTypes.DoubleType)
        ? (Object) value
        : given != null ? given : (Object) (float) value;
  }
}
