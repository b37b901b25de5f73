package irls.spark.fitting;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import irls.spark.io.ColumnTypes;
import irls.spark.io.Frames;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The fits of a table's groups. Rows that lack a value are left out of them.
 *
 * @param groups each one's key and its {@link GroupFit}, in the order of the keys
 * @param residuals the table's rows in their order, with what {@link FitPlan#assess} says of each
 */
record GroupFits(Scan groups, Scan residuals) {
  private static final String KEY = "__key";
  private static final String FIT = "__fit";
  private static final String ASSESSED = "__assessed";
  private static final int ROWS_PER_TASK = 2_000_000;

  /** Takes a table of so many rows, and a way to keep the fits on Spark. */
  static GroupFits of(
      Scan table, long rows, FitColumns columns, FitPlan plan, UnaryOperator<Dataset<Row>> keep) {
    DataType key =
        columns.group() < 0
            ? DataTypes.IntegerType
            : table.schema().fields()[columns.group()].dataType();
    StructType schema = new StructType().add(KEY, key).add(FIT, GroupFit.COLUMNS);
    return table.either(
        held -> onThreads(held, schema, columns, plan),
        frame -> {
          Dataset<Row> fits =
              keep.apply(fits(Frames.anonymous(frame), rows, schema, columns, plan));
          return new GroupFits(
              SparkRows.of(keep.apply(fits.orderBy(Frames.comparable(fits, KEY)))),
              SparkRows.of(residuals(frame, fits, columns, plan)));
        });
  }

  private static GroupFits onThreads(
      Pieces table, StructType schema, FitColumns columns, FitPlan plan) {
    Map<Object, GroupRows> groups = new HashMap<>();
    table.forEach(
        row -> {
          GroupRows own =
              groups.computeIfAbsent(
                  columns.key(row), key -> new GroupRows(plan, columns.used().length));
          columns.numbers(row).ifPresent(own::add);
        });
    List<Object> keys = groups.keySet().stream().sorted(RowCells::compare).toList();
    Map<Object, GroupFit> fits =
        keys.parallelStream()
            .collect(Collectors.toConcurrentMap(key -> key, key -> groups.get(key).fit()));
    return new GroupFits(
        Pieces.of(
            schema, keys.stream().map(key -> RowFactory.create(key, fits.get(key).row())).toList()),
        table.map(
            ColumnTypes.joined(table.schema(), FitPlan.ASSESSMENT),
            row ->
                RowCells.append(
                    row, plan.assess(columns.numbers(row), fits.get(columns.key(row))))));
  }

  private static Dataset<Row> fits(
      Dataset<Row> table, long rows, StructType schema, FitColumns columns, FitPlan plan) {
    Column key = columns.key(table);
    Dataset<Row> keyed =
        Frames.numbered(table)
            .select(
                Frames.comparable(key, schema.apply(KEY).dataType()),
                key,
                columns.numbers(table),
                col(Frames.POSITION))
            .toDF("group", "key", "numbers", "position");
    int cores = table.sparkSession().sparkContext().defaultParallelism();
    FlatMapGroupsFunction<Row, Row, Row> fit =
        (group, own) -> List.of(fit(own, columns.used().length, plan)).iterator();
    return keyed
        // By their bytes alone, Spark would give all groups to a few tasks.
        .repartition(
            (int) Math.max(cores * Math.min(8, 1 + rows / 10_000), rows / ROWS_PER_TASK),
            col("group"))
        .groupBy("group")
        .as(Encoders.row(keyed.select("group").schema()), Encoders.row(keyed.schema()))
        .flatMapSortedGroups(new Column[] {col("position")}, fit, Encoders.row(schema));
  }

  private static Dataset<Row> residuals(
      Dataset<Row> given, Dataset<Row> fits, FitColumns columns, FitPlan plan) {
    Dataset<Row> table = Frames.anonymous(given);
    Column key = Frames.comparable(columns.key(table), fits.schema().apply(KEY).dataType());
    UDF2<Row, Row, Row> assess =
        (numbers, fit) ->
            RowFactory.create(plan.assess(FitColumns.allOf(numbers), GroupFit.of(fit)));
    Dataset<Row> assessed =
        Frames.numbered(table)
            .join(fits, key.equalTo(Frames.comparable(fits, KEY)), "left")
            .withColumn(
                ASSESSED, udf(assess, FitPlan.ASSESSMENT).apply(columns.numbers(table), col(FIT)));
    return Frames.restored(assessed, given, ASSESSED, FitPlan.ASSESSMENT);
  }

  /** Takes (group, key, numbers, position). */
  private static Row fit(Iterator<Row> rows, int width, FitPlan plan) {
    GroupRows group = new GroupRows(plan, width);
    Object key = null;
    while (rows.hasNext()) {
      Row row = rows.next();
      key = row.get(1);
      FitColumns.allOf(row.getStruct(2)).ifPresent(group::add);
    }
    return RowFactory.create(key, group.fit().row());
  }
}
