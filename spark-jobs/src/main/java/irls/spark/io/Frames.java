package irls.spark.io;

import irls.core.solve.BadInputException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Keeps users' names and paths from being read as Spark's expressions and globs. */
public final class Frames {
  private Frames() {}

  /** Returns the column with exactly this name, dots and backticks included. */
  public static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /**
   * Applies a change that keeps all columns, such as a join, and restores the order of the rows.
   */
  public static Dataset<Row> inOrder(Dataset<Row> rows, UnaryOperator<Dataset<Row>> change) {
    Dataset<Row> numbered = rows.withColumn("__position", functions.monotonically_increasing_id());
    return change.apply(numbered).orderBy("__position").drop("__position");
  }

  /** Returns a field that is an array of doubles, whether Spark made the row or we did. */
  public static double[] doubles(Row row, int field) {
    if (row.get(field) instanceof double[] own) {
      return own;
    }
    List<Double> list = row.getList(field);
    double[] numbers = new double[list.size()];
    for (int a = 0; a < numbers.length; a++) {
      numbers[a] = list.get(a);
    }
    return numbers;
  }

  /** Reads the Parquet table at exactly this path. */
  public static Dataset<Row> read(SparkSession spark, Path table) {
    return parquet(spark, Locations.literal(table), Locations.name(table));
  }

  /** Reads the schema of a table, and says in one line why if that fails. */
  public static Dataset<Row> parquet(SparkSession spark, String pattern, String name) {
    try {
      return spark.read().parquet(pattern);
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      String cause = String.valueOf(ExceptionUtils.getRootCause(e).getMessage());
      throw new BadInputException(
          name + ": cannot be read as Parquet: " + cause.lines().findFirst().orElse(""), e);
    }
  }
}
