package irls.spark.ml;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.completion.evaluation.ListScores;
import irls.spark.completion.features.FeatureTable;
import irls.spark.completion.index.MatrixSide;
import irls.spark.io.MissingMarker;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import scala.Function1;

/** What the estimator and the model check in a table and add to it. */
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
    stage.setDefault(stage.placeCol(), "");
    stage.setDefault(stage.listLength(), ListScores.USUAL_TOP);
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
    for (String added :
        List.of(stage.getPredictionCol(), stage.getPredictionSdCol(), stage.getPlaceCol())) {
      Require.that(
          !List.of(schema.fieldNames()).contains(added),
          "the table already has a column '%s'",
          added);
      extended =
          added.isEmpty()
              ? extended
              : extended.add(
                  added,
                  added.equals(stage.getPlaceCol()) ? DataTypes.IntegerType : DataTypes.DoubleType);
    }
    return extended;
  }

  static FeatureTable features(RatingParams stage, MatrixSide side, Dataset<?> table) {
    String id = side.of(stage.getUserCol(), stage.getItemCol());
    return FeatureTable.of(
        side.of("the users' features", "the items' features"),
        table.toDF(),
        List.of(table.columns()).contains(id) ? id : table.columns()[0],
        MissingMarker.NONE);
  }

  static void requireNumbers(StructType schema, String name) {
    requireColumn(schema, name);
    Require.that(
        schema.apply(name).dataType() instanceof NumericType,
        "the column '%s' holds %s values, not numbers",
        name,
        schema.apply(name).dataType().simpleString());
  }

  /** Runs a fit, and takes our own message out of whatever Spark has wrapped it in. */
  static <T> T unwrapping(Supplier<T> fit) {
    try {
      return fit.get();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them
      BadInputException bad = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (bad != null) {
        throw bad;
      }
      throw e;
    }
  }
}
