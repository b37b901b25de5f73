package irls.spark.imputation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import irls.core.imputation.TableModel;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** A {@link TableModel} as columns of a table. */
public final class Filling {
  /** The column that {@link #added} adds. */
  public static final String FILLED = "__filled";

  private static final StructType BOTH =
      StructType.fromDDL("values array<double>, deviations array<double>");

  private Filling() {}

  /** Fills each row of some columns, which hold doubles or null. */
  public static Dataset<Row> added(Dataset<Row> table, List<Column> numbers, TableModel model) {
    TableModel.Filler filler = model.filler();
    UDF1<scala.collection.Seq<Double>, Row> fill =
        cells -> {
          TableModel.Filled filled =
              filler.fill(
                  RowFactory.create(cells).<Double>getList(0).stream()
                      .mapToDouble(cell -> cell == null ? Double.NaN : cell)
                      .toArray());
          return RowFactory.create(filled.values(), filled.deviations());
        };
    return table.withColumn(
        FILLED, functions.udf(fill, BOTH).apply(functions.array(numbers.toArray(Column[]::new))));
  }

  /** Returns a column with its gaps filled. It is null only if the model has no value of it. */
  public static Column value(int column) {
    return part("values", column);
  }

  /** Returns the standard deviation of each filled cell, and null for the others. */
  public static Column deviation(int column) {
    return part("deviations", column);
  }

  private static Column part(String name, int column) {
    return functions.nanvl(col(FILLED).getField(name).getItem(column), lit(null));
  }
}
