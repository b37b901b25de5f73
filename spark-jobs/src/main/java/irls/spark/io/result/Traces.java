package irls.spark.io.result;

import irls.core.solve.Iteration;
import irls.spark.io.rows.Pieces;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A solver's trace as the table {@code trace}. */
public final class Traces {
  private static final StructType SCHEMA =
      new StructType()
          .add("iteration", DataTypes.IntegerType)
          .add("seconds", DataTypes.DoubleType)
          .add("residual", DataTypes.DoubleType)
          .add("smoothing", DataTypes.DoubleType)
          .add("passes", DataTypes.IntegerType);

  private Traces() {}

  public static void write(Folder folder, List<Iteration> trace, TableFormat format) {
    format.write(
        folder,
        "trace",
        Pieces.of(
            SCHEMA,
            trace.stream()
                .map(
                    step ->
                        RowFactory.create(
                            step.number(),
                            step.seconds(),
                            step.residual(),
                            step.smoothing().isPresent() ? step.smoothing().getAsDouble() : null,
                            step.passes()))
                .toList()));
  }

  public static List<Iteration> read(StoredTable trace) {
    return trace.all().stream()
        .map(
            step ->
                new Iteration(
                    StoredTable.number(step.get(0)).intValue(),
                    StoredTable.number(step.get(1)),
                    StoredTable.number(step.get(2)),
                    step.isNullAt(3)
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(StoredTable.number(step.get(3))),
                    StoredTable.number(step.get(4)).intValue()))
        .toList();
  }
}
