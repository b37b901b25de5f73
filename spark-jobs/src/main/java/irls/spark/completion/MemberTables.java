package irls.spark.completion;

import static org.apache.spark.sql.functions.col;

import irls.core.completion.Belief;
import irls.core.completion.blocks.Blocks;
import irls.core.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Makes tables with a row for each member of one side: its id, its number of entries, and more. */
record MemberTables(
    SparkSession session,
    SparkEngine engine,
    IdIndex index,
    DataType idType,
    Blocks<int[]> counts) {

  Dataset<Row> ofFactors(Blocks<Matrix> factors) {
    return with(
        factors.map(
            block ->
                IntStream.range(0, block.rows())
                    .mapToObj(i -> new Object[] {block.row(i)})
                    .toList()),
        Beliefs.FACTORS);
  }

  Dataset<Row> ofBeliefs(Blocks<List<Belief>> beliefs) {
    return with(
        beliefs.map(block -> block.stream().map(Beliefs::toValues).toList()), Beliefs.SCHEMA);
  }

  /** Returns (index, id), for naming the members in a table of indices. */
  Dataset<Row> byIndex() {
    int[] starts = index.layout().starts();
    Blocks<List<Row>> rows =
        index.numberedIds(
            (block, ids) ->
                IntStream.range(0, ids.length)
                    .mapToObj(i -> RowFactory.create(starts[block] + i, ids[i]))
                    .toList());
    return frame(
        rows, new StructType().add("index", DataTypes.IntegerType).add("id", DataTypes.StringType));
  }

  private Dataset<Row> with(Blocks<List<Object[]>> values, StructType fields) {
    Blocks<List<Row>> named =
        index
            .numberedIds((block, ids) -> ids)
            .zip(
                counts,
                (ids, entries) ->
                    IntStream.range(0, ids.length)
                        .mapToObj(i -> RowFactory.create(ids[i], entries[i]))
                        .toList());
    StructType schema =
        new StructType().add("id", DataTypes.StringType).add("entries", DataTypes.IntegerType);
    return frame(
        named.zip(values, MemberTables::append),
        new StructType(ArrayUtils.addAll(schema.fields(), fields.fields())));
  }

  private Dataset<Row> frame(Blocks<List<Row>> rows, StructType schema) {
    return session
        .createDataFrame(engine.flatten(rows), schema)
        .withColumn("id", Ids.fromText(col("id"), idType));
  }

  private static List<Row> append(List<Row> named, List<Object[]> values) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < named.size(); i++) {
      rows.add(
          RowFactory.create(
              ArrayUtils.insert(0, values.get(i), named.get(i).get(0), named.get(i).get(1))));
    }
    return rows;
  }
}
