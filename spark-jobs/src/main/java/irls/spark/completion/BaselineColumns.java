package irls.spark.completion;

import irls.core.completion.blocks.BlockMatrix;
import irls.core.completion.blocks.Connectivity;
import irls.spark.completion.evaluation.Biases;
import irls.spark.completion.index.IndexedMatrix;
import irls.spark.completion.index.MemberTables;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;

/**
 * What a model of values stores of each member for its checks: its component, and its bias in the
 * baseline.
 */
final class BaselineColumns {
  private BaselineColumns() {}

  /** Returns the tables of the rows and of the columns, with these added. */
  static List<MemberTables> of(IndexedMatrix data) {
    MemberTables rows = data.rows();
    MemberTables columns = data.columns();
    BlockMatrix matrix = data.matrix();
    Connectivity groups = data.components();

    if (groups.count() > 1) {
      rows =
          rows.and(
              "component",
              DataTypes.IntegerType,
              groups.ofRows().map(own -> Arrays.stream(own).boxed().toList()));
      columns =
          columns.and(
              "component",
              DataTypes.IntegerType,
              groups.ofColumns().map(own -> Arrays.stream(own).boxed().toList()));
    }
    Biases biases = Biases.of(matrix);
    return List.of(
        rows.and("baseline_bias", DataTypes.DoubleType, biases.rows().map(BaselineColumns::boxed)),
        columns.and(
            "baseline_bias", DataTypes.DoubleType, biases.columns().map(BaselineColumns::boxed)));
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
