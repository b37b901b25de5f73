package irls.spark.io.table;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.isnan;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.io.Frames;
import irls.spark.io.InputFile;
import irls.spark.io.Locations;
import irls.spark.io.MissingMarker;
import irls.spark.io.Place;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** A Parquet file or folder. Its messages count rows from 1 where text has lines. */
public record ParquetTable(String name, Dataset<Row> frame, MissingMarker missing)
    implements Table {

  public static ParquetTable open(String input, Reading reading) {
    Path path = Locations.path(input);
    try {
      boolean literal = Locations.fileSystem(path, reading.hadoop()).exists(path);
      return new ParquetTable(
          input,
          Frames.parquet(reading.spark().get(), literal ? Locations.literal(path) : input, input),
          reading.options().missing());
    } catch (IOException e) {
      throw InputFile.unreadable(input, e);
    }
  }

  @Override
  public String describe() {
    return "Parquet";
  }

  @Override
  public int width() {
    return frame.columns().length;
  }

  @Override
  public List<String> header() {
    return List.of(frame.columns());
  }

  @Override
  public Dataset<Row> read(List<Field> fields) {
    return select(frame, fields);
  }

  @Override
  public Dataset<Row> readInOrder(List<Field> fields) {
    // Spark takes several files in the order of their size.
    boolean ordered = frame.inputFiles().length == 1;
    return select(
        ordered ? frame : frame.orderBy("_metadata.file_path", "_metadata.row_index"), fields);
  }

  private Dataset<Row> select(Dataset<Row> rows, List<Field> fields) {
    return rows.select(fields.stream().map(f -> checked(f).as(f.name())).toArray(Column[]::new));
  }

  private Column checked(Field field) {
    StructField source = frame.schema().fields()[field.column()];
    Column column = Frames.column(source.name());
    return switch (field.kind()) {
      case ANY -> column;
      case PLACE -> place();
      case ID -> {
        boolean floating =
            List.of(DataTypes.DoubleType, DataTypes.FloatType).contains(source.dataType());
        Column absent = floating ? column.isNull().or(isnan(column)) : column.isNull();
        yield when(absent, fail(source, lit("the id is missing"), source.dataType()))
            .otherwise(column);
      }
      case NUMBER -> number(source, column, missing);
      case WEIGHT -> {
        Column weight = number(source, column, MissingMarker.NONE);
        yield when(weight.geq(0), weight)
            .otherwise(fail(source, lit("a weight must be 0 or more"), DataTypes.DoubleType));
      }
    };
  }

  private Column number(StructField source, Column column, MissingMarker marker) {
    if (source.dataType().equals(DataTypes.StringType)) {
      UDF3<String, String, String, Double> parse =
          (text, place, heading) -> parse(text, marker, place, heading);
      return udf(parse, DataTypes.DoubleType).apply(column, place(), lit(source.name()));
    }
    if (!(source.dataType() instanceof NumericType
        || source.dataType().equals(DataTypes.BooleanType))) {
      throw new BadInputException(
          "%s: column %s holds %s values, not numbers"
              .formatted(name, Place.quote(source.name()), source.dataType().simpleString()));
    }
    Column value = column.cast(DataTypes.DoubleType);
    Column cause = concat(value.cast(DataTypes.StringType), lit(" is not finite or beyond 1e100"));
    return when(isnan(value).or(value.equalTo(marker.number())), lit(null))
        .when(abs(value).gt(Require.MAX_MAGNITUDE), fail(source, cause, DataTypes.DoubleType))
        .otherwise(value);
  }

  private static Double parse(String text, MissingMarker marker, String place, String column) {
    try {
      return text == null ? null : marker.parse(text.strip(), '.');
    } catch (NumberFormatException e) {
      throw new BadInputException(place + ": " + e.getMessage() + suffix(column), e);
    }
  }

  private static Column fail(StructField source, Column cause, DataType type) {
    UDF1<String, Object> fail =
        message -> {
          throw new BadInputException(message);
        };
    return udf(fail, type).apply(concat(place(), lit(": "), cause, lit(suffix(source.name()))));
  }

  private static String suffix(String column) {
    return " (column " + Place.quote(column) + ")";
  }

  private static Column place() {
    return concat(
        regexp_replace(col("_metadata.file_path"), "^file:(//)?", ""),
        lit(", row "),
        col("_metadata.row_index").plus(1).cast(DataTypes.StringType));
  }
}
