package irls.spark.completion;

import static org.apache.spark.sql.functions.col;

import irls.core.completion.Outlier;
import irls.core.linalg.Matrix;
import irls.core.solve.LowRankMatrix;
import irls.spark.completion.method.HmIrlsMethod;
import irls.spark.io.Frames;
import irls.spark.io.Ids;
import irls.spark.io.Shape;
import irls.spark.io.matrixmarket.MatrixFiles;
import irls.spark.io.result.Output;
import irls.spark.io.rows.SparkRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A robust fit as two matrices: its low-rank part, and the outliers' misfits as the sparse part.
 */
final class Decomposition {
  private Decomposition() {}

  /** One side's factors in the order of the output, and each id's place in that order. */
  private record Ordered(Matrix factors, Map<Object, Integer> places) {}

  /**
   * Writes {@code low_rank.mtx} and {@code sparse.mtx}, and returns the size of the sparse part.
   *
   * @param stated the shape, if the ids are indices; if not they are sorted, and listed in tables
   */
  static int write(Trained fit, Optional<Shape> stated, Output output) {
    int rank = fit.model().rank();
    Ordered rows =
        order(fit.model().rows().table(), rank, stated.map(Shape::rows), "row_ids", output);
    Ordered columns =
        order(
            fit.model().columns().table(), rank, stated.map(Shape::columns), "column_ids", output);
    LowRankMatrix lowRank = new LowRankMatrix(rows.factors(), columns.factors());
    Shape shape = new Shape(lowRank.rows(), lowRank.columns());
    MatrixFiles.write(output.folder(), "low_rank", shape, lowRank::get);

    Dataset<Row> outliers = fit.finding(HmIrlsMethod.OUTLIERS).table().get();
    List<Outlier> sparse = new ArrayList<>();
    outliers
        .select(
            Ids.toText(outliers, "row"),
            Ids.toText(outliers, "column"),
            col("value"),
            col("prediction"))
        .toLocalIterator()
        .forEachRemaining(
            at ->
                sparse.add(
                    new Outlier(
                        rows.places().get(at.get(0)),
                        columns.places().get(at.get(1)),
                        at.getDouble(2),
                        at.getDouble(3))));
    sparse.sort(Comparator.comparingInt(Outlier::column).thenComparingInt(Outlier::row));
    MatrixFiles.write(output.folder(), "sparse", shape, sparse);
    return sparse.size();
  }

  private static Ordered order(
      Dataset<Row> table, int rank, Optional<Integer> size, String name, Output output) {
    List<Row> members =
        table
            .orderBy("id")
            .select(Ids.toText(table, "id").as("text"), col("factors"), col("id"))
            .collectAsList();
    Matrix factors = Matrix.zeros(size.orElse(members.size()), rank);
    Map<Object, Integer> places = new HashMap<>();
    for (Row member : members) {
      int place = size.isPresent() ? Integer.parseInt(member.getString(0)) - 1 : places.size();
      places.put(member.get(0), place);
      System.arraycopy(Frames.doubles(member, 1), 0, factors.data(), place * rank, rank);
    }
    if (size.isEmpty()) {
      List<Row> ids =
          IntStream.range(0, members.size())
              .mapToObj(i -> RowFactory.create(i + 1, members.get(i).get(2)))
              .toList();
      StructType schema =
          new StructType().add("index", DataTypes.IntegerType).add(table.schema().apply("id"));
      output.write(name, SparkRows.of(table.sparkSession().createDataFrame(ids, schema)));
    }
    return new Ordered(factors, places);
  }
}
