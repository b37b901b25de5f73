package irls.spark.io;

import irls.core.solve.Iteration;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A solver's trace as a table. */
public final class Traces {
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "iteration int, seconds double, residual double, smoothing double, passes int");

  private Traces() {}

  public static Dataset<Row> table(SparkSession spark, List<Iteration> trace) {
    return spark.createDataFrame(trace.stream().map(Traces::row).toList(), SCHEMA).coalesce(1);
  }

  private static Row row(Iteration step) {
    Double smoothing = step.smoothing().isPresent() ? step.smoothing().getAsDouble() : null;
    return RowFactory.create(
        step.number(), step.seconds(), step.residual(), smoothing, step.passes());
  }
}
