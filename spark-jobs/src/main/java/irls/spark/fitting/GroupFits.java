package irls.spark.fitting;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import irls.spark.io.ColumnTypes;
import irls.spark.io.Frames;
import irls.spark.io.Messages;
import irls.spark.io.rows.Pieces;
import irls.spark.io.rows.RowCells;
import irls.spark.io.rows.Scan;
import irls.spark.io.rows.SparkRows;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The fits of a table's groups. Rows that lack a value are left out of them.
 *
 * @param groups each one's key and its {@link GroupFit}, in the order of the keys
 * @param residuals the table's rows in their order, each with its {@link FittedRow}
 */
record GroupFits(Scan groups, Scan residuals) {
  private static final String KEY = "__key";
  private static final String FIT = "__fit";
  private static final String ASSESSED = "__assessed";
  private static final int ROWS_PER_TASK = 2_000_000;
  private static final int PIECES = 64;

  /** Takes a table of so many rows, and a way to keep a table on Spark. */
  static GroupFits of(
      Scan table,
      long rows,
      FitColumns columns,
      FitPlan plan,
      UnaryOperator<Dataset<Row>> keep,
      Messages messages) {
    DataType type =
        columns.group() < 0
            ? DataTypes.IntegerType
            : table.schema().fields()[columns.group()].dataType();
    StructField key = DataTypes.createStructField(KEY, type, true);
    StructType schema = new StructType().add(key).add(FIT, GroupFit.COLUMNS);
    Scan groups =
        table.either(
            held -> gathered(held, GroupRows.schema(key), columns, plan),
            frame -> gathered(Frames.anonymous(frame), rows, GroupRows.schema(key), columns, plan));
    UnaryOperator<Scan> kept =
        any -> any.either(Pieces::held, frame -> SparkRows.of(keep.apply(frame)));
    Scan fits =
        kept.apply(
            plan.shared().length > 0
                ? new SharedFit(plan, kept, messages).solve(groups, schema)
                : groups.map(
                    schema,
                    group ->
                        RowFactory.create(
                            group.get(0), GroupRows.fit(group, plan, plan::fit).row())));
    return fits.either(
        held -> new GroupFits(held, residuals(table, held, columns, plan)),
        frame ->
            new GroupFits(
                SparkRows.of(keep.apply(frame.orderBy(Frames.comparable(frame, KEY)))),
                SparkRows.of(residuals(table.frame(frame.sparkSession()), frame, columns, plan))));
  }

  private static Scan gathered(Pieces table, StructType schema, FitColumns columns, FitPlan plan) {
    Map<Object, GroupRows> groups = new HashMap<>();
    table.forEach(
        row ->
            groups
                .computeIfAbsent(columns.key(row), key -> new GroupRows(plan))
                .add(columns.numbers(row)));
    List<Row> all =
        groups.keySet().stream()
            .sorted(RowCells::compare)
            .map(key -> groups.get(key).row(key))
            .toList();
    int pieces = Math.min(all.size(), PIECES);
    return new Pieces(
        schema,
        pieces,
        0,
        piece ->
            all
                .subList(
                    (int) ((long) piece * all.size() / pieces),
                    (int) ((piece + 1L) * all.size() / pieces))
                .stream());
  }

  private static Scan gathered(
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
    FlatMapGroupsFunction<Row, Row, Row> gather =
        (group, own) -> List.of(gathered(own, plan)).iterator();
    return SparkRows.of(
        keyed
            // By their bytes alone, Spark would give all groups to a few tasks.
            .repartition(
                (int) Math.max(cores * Math.min(8, 1 + rows / 10_000), rows / ROWS_PER_TASK),
                col("group"))
            .groupBy("group")
            .as(Encoders.row(keyed.select("group").schema()), Encoders.row(keyed.schema()))
            .flatMapSortedGroups(new Column[] {col("position")}, gather, Encoders.row(schema)));
  }

  /** Takes (group, key, numbers, position). */
  private static Row gathered(Iterator<Row> rows, FitPlan plan) {
    GroupRows group = new GroupRows(plan);
    Object key = null;
    while (rows.hasNext()) {
      Row row = rows.next();
      key = row.get(1);
      group.add(FitColumns.allOf(row.getStruct(2)));
    }
    return group.row(key);
  }

  private static Scan residuals(Scan table, Pieces groups, FitColumns columns, FitPlan plan) {
    Map<Object, GroupFit> fits = new HashMap<>();
    groups.forEach(group -> fits.put(group.get(0), GroupFit.of(group.getStruct(1))));
    return table.map(
        ColumnTypes.joined(table.schema(), FittedRow.COLUMNS),
        row ->
            RowCells.append(
                row, FittedRow.of(plan, columns.numbers(row), fits.get(columns.key(row)))));
  }

  private static Dataset<Row> residuals(
      Dataset<Row> given, Dataset<Row> fits, FitColumns columns, FitPlan plan) {
    Dataset<Row> table = Frames.anonymous(given);
    Column key = Frames.comparable(columns.key(table), fits.schema().apply(KEY).dataType());
    UDF2<Row, Row, Row> assess =
        (numbers, fit) ->
            RowFactory.create(FittedRow.of(plan, FitColumns.allOf(numbers), GroupFit.of(fit)));
    Dataset<Row> assessed =
        Frames.numbered(table)
            .join(fits, key.equalTo(Frames.comparable(fits, KEY)), "left")
            .withColumn(
                ASSESSED, udf(assess, FittedRow.COLUMNS).apply(columns.numbers(table), col(FIT)));
    return Frames.restored(assessed, given, ASSESSED, FittedRow.COLUMNS);
  }
}
