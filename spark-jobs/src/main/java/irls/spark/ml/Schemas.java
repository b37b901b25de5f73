package irls.spark.ml;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;

import irls.core.solve.Require;
import irls.spark.io.Frames;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import scala.Function1;

/** What the estimator and the model check, take from a table and add to it. */
final class Schemas {
  private Schemas() {}

  static Function1<String, Object> oneOf(String... allowed) {
    return ParamValidators.inArray(List.of(allowed));
  }

  static void setDefaults(RatingParams stage) {
    stage.setDefault(stage.userCol(), "user");
    stage.setDefault(stage.itemCol(), "item");
    stage.setDefault(stage.predictionCol(), "prediction");
    stage.setDefault(stage.predictionSdCol(), "");
    stage.setDefault(stage.coldStartStrategy(), "prior");
    stage.setDefault(stage.includeSeen(), false);
    stage.setDefault(stage.ratingCol(), "rating");
    stage.setDefault(stage.weightCol(), "");
  }

  static void requireColumn(StructType schema, String name) {
    Require.that(
        List.of(schema.fieldNames()).contains(name),
        "there is no column '%s'; the table has %s",
        name,
        String.join(", ", schema.fieldNames()));
  }

  static StructType withPredictions(RatingParams stage, StructType schema) {
    requireColumn(schema, stage.getUserCol());
    requireColumn(schema, stage.getItemCol());
    StructType extended = schema;
    for (String added : List.of(stage.getPredictionCol(), stage.getPredictionSdCol())) {
      Require.that(
          !List.of(schema.fieldNames()).contains(added),
          "the table already has a column '%s'",
          added);
      extended = added.isEmpty() ? extended : extended.add(added, DataTypes.DoubleType);
    }
    return extended;
  }

  /** Returns (row, column, value) and, if there is a column for it, weight. */
  static Dataset<Row> entries(RatingParams stage, Dataset<?> table) {
    requireColumn(table.schema(), stage.getUserCol());
    requireColumn(table.schema(), stage.getItemCol());
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Frames.column(stage.getUserCol()).as("row"),
                Frames.column(stage.getItemCol()).as("column"),
                nanvl(number(table, stage.getRatingCol()), lit(null)).as("value")));
    if (!stage.getWeightCol().isEmpty()) {
      columns.add(number(table, stage.getWeightCol()).as("weight"));
    }
    return table.select(columns.toArray(Column[]::new));
  }

  private static Column number(Dataset<?> table, String name) {
    requireColumn(table.schema(), name);
    Require.that(
        table.schema().apply(name).dataType() instanceof NumericType,
        "the column '%s' holds %s values, not numbers",
        name,
        table.schema().apply(name).dataType().simpleString());
    return Frames.column(name).cast(DataTypes.DoubleType);
  }
}
