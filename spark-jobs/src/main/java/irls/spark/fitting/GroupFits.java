package irls.spark.fitting;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** Takes a table of so many rows. */
  static GroupFits of(Scan table, long rows, FitColumns columns, FitPlan plan) {
    DataType key =
        columns.group() < 0
            ? DataTypes.IntegerType
            : table.schema().fields()[columns.group()].dataType();
    StructType schema = new StructType().add(KEY, key).add(FIT, GroupFit.COLUMNS);
    return table.either(
        held -> onThreads(held, schema, columns, plan),
        frame -> onSpark(frame, rows, schema, columns, plan));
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

  private static GroupFits onSpark(
      Dataset<Row> table, long rows, StructType schema, FitColumns columns, FitPlan plan) {
    String[] names = table.columns();
    Column key =
        columns.group() < 0 ? lit(FitColumns.ONLY_KEY) : Frames.column(names[columns.group()]);
    DataType type = schema.apply(KEY).dataType();
    Column numbers =
        struct(
            IntStream.range(0, columns.used().length)
                .mapToObj(c -> Frames.column(names[columns.used()[c]]).as("c" + c))
                .toArray(Column[]::new));
    FitColumns inStruct = new FitColumns(IntStream.range(0, columns.used().length).toArray(), -1);
    Dataset<Row> numbered = Frames.numbered(table);

    Dataset<Row> keyed =
        numbered.select(
            Frames.comparable(key, type).as("group"),
            key.as(KEY),
            numbers.as("numbers"),
            col(Frames.POSITION));
    int cores = table.sparkSession().sparkContext().defaultParallelism();
    FlatMapGroupsFunction<Row, Row, Row> fit =
        (group, own) -> List.of(fit(own, inStruct, plan)).iterator();
    Dataset<Row> fits =
        Frames.computedOnce(
            keyed
                // By their bytes alone, Spark would give all groups to a few tasks.
                .repartition(
                    (int) Math.max(cores * Math.min(8, 1 + rows / 10_000), rows / ROWS_PER_TASK),
                    col("group"))
                .groupBy("group")
                .as(Encoders.row(keyed.select("group").schema()), Encoders.row(keyed.schema()))
                .flatMapSortedGroups(
                    new Column[] {col(Frames.POSITION)}, fit, Encoders.row(schema)));

    UDF2<Row, Row, Row> assess =
        (row, found) -> RowFactory.create(plan.assess(inStruct.numbers(row), GroupFit.of(found)));
    Dataset<Row> residuals =
        numbered
            .join(fits, Frames.comparable(key, type).equalTo(Frames.comparable(fits, KEY)), "left")
            .withColumn(ASSESSED, udf(assess, FitPlan.ASSESSMENT).apply(numbers, col(FIT)))
            .drop(KEY, FIT)
            .orderBy(Frames.POSITION)
            .select(
                Stream.concat(Stream.of(names).map(Frames::column), Stream.of(col(ASSESSED + ".*")))
                    .toArray(Column[]::new));
    return new GroupFits(
        SparkRows.of(Frames.computedOnce(fits.orderBy(Frames.comparable(fits, KEY)))),
        SparkRows.of(residuals));
  }

  /** Takes (group, key, numbers, position). */
  private static Row fit(Iterator<Row> rows, FitColumns columns, FitPlan plan) {
    GroupRows group = new GroupRows(plan, columns.used().length);
    Object key = null;
    while (rows.hasNext()) {
      Row row = rows.next();
      key = row.get(1);
      columns.numbers(row.getStruct(2)).ifPresent(group::add);
    }
    return RowFactory.create(key, group.fit().row());
  }
}
