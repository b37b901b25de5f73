package irls.spark.ml;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;

import irls.core.solve.Require;
import irls.spark.io.Frames;
import irls.spark.io.input.EntrySource;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/** The entries in the columns that a stage's parameters name. */
record Ratings(RatingParams stage, Dataset<?> table, boolean needsValues) implements EntrySource {
  @Override
  public String name() {
    return "the ratings";
  }

  @Override
  public List<String> idNames() {
    return List.of(stage.getUserCol(), stage.getItemCol());
  }

  @Override
  public Dataset<Row> read() {
    Schemas.requireColumn(table.schema(), stage.getUserCol());
    Schemas.requireColumn(table.schema(), stage.getItemCol());
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Frames.column(stage.getUserCol()).as("row"),
                Frames.column(stage.getItemCol()).as("column"),
                value().as("value")));
    if (!stage.getWeightCol().isEmpty()) {
      columns.add(number(stage.getWeightCol()).as("weight"));
    }
    return table.select(columns.toArray(Column[]::new));
  }

  /** Events need no ratings, unless a column has been named for them. */
  private Column value() {
    String name = stage.getRatingCol();
    boolean absent =
        name.isEmpty()
            || !(stage.isSet(stage.ratingCol()) || List.of(table.columns()).contains(name));
    Require.that(
        !absent || !needsValues,
        "there is no column '%s'; the table has %s. For events without a rating, set implicitPrefs",
        name,
        String.join(", ", table.columns()));
    return absent ? lit(1.0) : nanvl(number(name), lit(null));
  }

  private Column number(String name) {
    Schemas.requireNumbers(table.schema(), name);
    return Frames.column(name).cast(DataTypes.DoubleType);
  }
}
