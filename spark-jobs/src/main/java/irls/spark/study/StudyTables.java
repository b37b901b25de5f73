package irls.spark.study;

import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.when;

import irls.spark.io.result.Output;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Turns a journal into the tables {@code trials}, {@code cells} and {@code traces}. */
final class StudyTables {
  private static final String[] TRIAL_COLUMNS = {
    "trial",
    "seed",
    "success",
    "relative_error",
    "iterations",
    "seconds",
    "stop_reason",
    "error",
    "convergence_order",
    "support.*",
    "cell",
    "revision",
    "found_rank"
  };
  private static final double Z_95 = 1.959963984540054;

  private final Grid grid;
  private final SparkSession spark;

  private final Revisions revisions;

  private StudyTables(Grid grid, Revisions revisions, SparkSession spark) {
    this.revisions = revisions;
    this.grid = grid;
    this.spark = spark;
  }

  /** Writes the tables, and returns the rows of {@code cells}. */
  static List<Row> write(
      Grid grid, Journal journal, Revisions revisions, SparkSession spark, Output output) {
    StudyTables tables = new StudyTables(grid, revisions, spark);
    Column shown = col("revision").equalTo(col("shown"));
    Dataset<Row> all = tables.outcomes(journal, shown.and(col("trial").lt(col("wanted")))).cache();
    try {
      output.write("trials", tables.select(all, TRIAL_COLUMNS));
      if (revisions.superseded() > 0) {
        output.write(
            "superseded",
            tables.select(tables.outcomes(journal, functions.not(shown)), TRIAL_COLUMNS));
      }
      output.write(
          "traces",
          tables.select(
              all.withColumn("point", explode(col("trace"))), "trial", "point.*", "cell"));
      Dataset<Row> cells = tables.withHalfPoints(tables.aggregate(all));
      output.write("cells", cells.coalesce(1));
      return cells.collectAsList();
    } finally {
      all.unpersist();
    }
  }

  private Dataset<Row> outcomes(Journal journal, Column wanted) {
    Rules rules = grid.study().rules();
    Column solved = col("error").isNull().and(col("relative_error").lt(rules.success()));
    int files = (int) (1 + grid.study().totalTrials() / 200_000);
    return journal
        .read(spark)
        .join(broadcast(settings()), "cell")
        .filter(wanted)
        .repartitionByRange(files, col("position"), col("trial"))
        .dropDuplicates("position", "trial", "revision")
        .withColumn("success", coalesce(solved, lit(false)))
        .sortWithinPartitions("position", "trial");
  }

  private Dataset<Row> settings() {
    StructType schema =
        new StructType()
            .add("cell", DataTypes.StringType)
            .add("position", DataTypes.IntegerType)
            .add("wanted", DataTypes.IntegerType)
            .add("shown", DataTypes.IntegerType);
    for (Grid.Column column : grid.columns()) {
      schema = schema.add(column.name(), column.type());
    }
    List<Row> rows = new ArrayList<>();
    for (Cell cell : grid.study().cells()) {
      Object[] values = grid.columns().stream().map(column -> column.value().apply(cell)).toArray();
      rows.add(
          RowFactory.create(
              ArrayUtils.insert(
                  0, values, cell.id(), rows.size(), cell.trials(), revisions.shown(cell))));
    }
    return spark.createDataFrame(rows, schema);
  }

  private Dataset<Row> select(Dataset<Row> table, String... after) {
    Stream<String> names =
        Stream.concat(grid.columns().stream().map(Grid.Column::name), Stream.of(after));
    return table.select(names.map(name -> col(name)).toArray(Column[]::new));
  }

  private Dataset<Row> aggregate(Dataset<Row> trials) {
    Column n = count(lit(1));
    Column successes = count(when(col("success"), 1));
    List<Column> figures = new ArrayList<>();
    figures.add(successes.as("successes"));
    figures.add(successes.divide(n).as("success_rate"));
    figures.add(
        when(successes.equalTo(0), 0).otherwise(wilson(successes, n, -Z_95)).as("success_low"));
    figures.add(
        when(successes.equalTo(n), 1).otherwise(wilson(successes, n, Z_95)).as("success_high"));
    figures.add(count(col("error")).as("errors"));
    for (String name : List.of("relative_error", "iterations", "seconds")) {
      figures.add(expr("percentile(" + name + ", 0.1)").as(name + "_q10"));
      figures.add(expr("percentile(" + name + ", 0.5)").as(name + "_median"));
      figures.add(expr("percentile(" + name + ", 0.9)").as(name + "_q90"));
    }
    figures.add(expr("avg(relative_error)").as("relative_error_mean"));
    figures.add(expr("percentile(convergence_order, 0.5)").as("convergence_order"));
    for (String name :
        List.of("nonzero_share", "positive_share", "support_precision", "support_recall")) {
      figures.add(expr("avg(support." + name + ")").as(name + "_mean"));
    }
    figures.add(expr("avg(int(support.support_recovered))").as("support_rate"));
    Dataset<Row> cells = trials.groupBy("cell").agg(n.as("trials"), figures.toArray(Column[]::new));
    String[] names = ArrayUtils.add(ArrayUtils.remove(cells.columns(), 0), "cell");
    return select(
        cells.join(broadcast(settings()), "cell").coalesce(1).sortWithinPartitions("position"),
        names);
  }

  /** Returns (k + z^2/2 + z sqrt(k (n - k) / n + z^2/4)) / (n + z^2). */
  private static Column wilson(Column k, Column n, double z) {
    Column spread = sqrt(k.multiply(n.minus(k)).divide(n).plus(z * z / 4));
    return k.plus(z * z / 2).plus(spread.multiply(z)).divide(n.plus(z * z));
  }

  private Dataset<Row> withHalfPoints(Dataset<Row> cells) {
    List<Row> rows = cells.collectAsList();
    Map<List<Object>, SortedMap<Double, Double>> curves = new HashMap<>();
    grid.axis()
        .ifPresent(
            axis ->
                rows.forEach(
                    row ->
                        curves
                            .computeIfAbsent(curveOf(row, axis), key -> new TreeMap<>())
                            .put(
                                row.<Number>getAs(axis.name()).doubleValue(),
                                row.getAs("success_rate"))));
    Map<List<Object>, OptionalDouble> halves = new HashMap<>();
    curves.forEach((key, curve) -> halves.put(key, HalfPoint.of(curve)));
    Grid.Column axis = grid.axis().orElse(null);
    List<Row> extended = new ArrayList<>();
    Map<String, Integer> shown =
        grid.study().cells().stream().collect(Collectors.toMap(Cell::id, revisions::shown));
    for (Row row : rows) {
      OptionalDouble half = axis == null ? OptionalDouble.empty() : halves.get(curveOf(row, axis));
      Object[] values = IntStream.range(0, row.size()).mapToObj(row::get).toArray();
      extended.add(
          RowFactory.create(
              ArrayUtils.addAll(
                  values,
                  half.isPresent() ? half.getAsDouble() : null,
                  shown.get(row.<String>getAs("cell")))));
    }
    return spark.createDataFrame(
        extended,
        cells
            .schema()
            .add("half_point", DataTypes.DoubleType)
            .add("revision", DataTypes.IntegerType));
  }

  private List<Object> curveOf(Row cell, Grid.Column axis) {
    return grid.columns().stream()
        .filter(column -> !column.name().equals(axis.name()))
        .map(column -> cell.<Object>getAs(column.name()))
        .toList();
  }
}
