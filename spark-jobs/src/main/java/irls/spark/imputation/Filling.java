package irls.spark.imputation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import irls.core.imputation.TableModel;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Fills the rows of a table, for the command and for the Spark ML stage. */
public record Filling(TableModel.Filler filler) implements Serializable {
  /** The column that {@link #added} adds. */
  private static final String FILLED = "__filled";

  static final StructType COLUMNS =
      new StructType()
          .add("__values", DataTypes.createArrayType(DataTypes.DoubleType))
          .add("__deviations", DataTypes.createArrayType(DataTypes.DoubleType));

  public Filling(TableModel model) {
    this(model.filler());
  }

  /** Takes a row of doubles or nulls, and returns the {@link #COLUMNS}. */
  Row of(Row numbers) {
    TableModel.Filled filled = filler.fill(TableSample.numbers(numbers));
    return RowFactory.create(filled.values(), filled.deviations());
  }

  /** Does so for some columns of each row, lazily. */
  public Dataset<Row> added(Dataset<Row> table, List<Column> numbers) {
    UDF1<scala.collection.Seq<Double>, Row> fill =
        cells -> of(RowFactory.create(RowFactory.create(cells).getList(0).toArray()));
    return table.withColumn(
        FILLED,
        functions.udf(fill, COLUMNS).apply(functions.array(numbers.toArray(Column[]::new))));
  }

  /** Returns a column with its gaps filled. It is null only if the model has no value of it. */
  public static Column value(int column) {
    return part("__values", column);
  }

  /** Returns the standard deviation of each filled cell, and null for the others. */
  public static Column deviation(int column) {
    return part("__deviations", column);
  }

  private static Column part(String name, int column) {
    return functions.nanvl(col(FILLED).getField(name).getItem(column), lit(null));
  }
}
