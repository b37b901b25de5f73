package irls.spark.imputation;

import irls.core.completion.Belief;
import irls.core.completion.Predictor;
import irls.core.completion.blocks.Moments;
import irls.core.completion.variational.FeaturePrior;
import irls.core.imputation.TableModel;
import irls.core.linalg.Matrix;
import irls.spark.io.Frames;
import irls.spark.io.result.Folder;
import irls.spark.io.result.ParquetFiles;
import irls.spark.io.result.StoredTable;
import irls.spark.io.result.Summary;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Stores a {@link TableModel} as the Parquet tables {@code columns} and {@code info}. */
public final class StoredTableModel {
  private static final StructType COLUMNS =
      StructType.fromDDL(
          "position int, count long, min double, max double, mean double, sd double, "
              + "factors array<double>, bias double, factor_variances array<double>, bias_variance double, noise_weight double, mark array<double>");
  private static final StructType INFO =
      StructType.fromDDL(
          "format_version int, rank int, mean double, noise_variance double, effects array<double>, covariance array<double>");

  private StoredTableModel() {}

  public static void save(TableModel model, Folder folder) {
    ParquetFiles.write(
        folder.child("columns"),
        COLUMNS,
        IntStream.range(0, model.scales().size())
            .mapToObj(
                j -> {
                  Moments scale = model.scales().get(j);
                  Belief belief = model.columns().get(j);
                  return RowFactory.create(
                      j,
                      scale.count(),
                      scale.min(),
                      scale.max(),
                      scale.mean(),
                      scale.deviation(),
                      belief.factors(),
                      belief.bias(),
                      belief.factorVariances(),
                      belief.biasVariance(),
                      belief.noiseWeight(),
                      model.loadings().row(j));
                })
            .toList());
    ParquetFiles.write(
        folder.child("info"),
        INFO,
        List.of(
            RowFactory.create(
                Summary.FORMAT_VERSION,
                model.rank(),
                model.predictor().mean(),
                model.predictor().noiseVariance(),
                model.rows().effects().data(),
                model.rows().covariance().data())));
  }

  public static TableModel load(Folder folder, SparkSession spark) {
    Row info = new StoredTable(folder, "info", () -> spark).all().get(0);
    Summary.requireKnown(folder, info.<Integer>getAs("format_version"));
    int unknowns = info.<Integer>getAs("rank") + 1;
    double[] effects = numbers(info, "effects");
    List<Row> columns = new StoredTable(folder, "columns", () -> spark).all();
    return new TableModel(
        columns.stream()
            .map(
                row ->
                    new Moments(
                        row.getAs("count"),
                        row.getAs("min"),
                        row.getAs("max"),
                        row.getAs("mean"),
                        row.getAs("sd")))
            .toList(),
        new Predictor(info.getAs("mean"), info.getAs("noise_variance"), 0, 0).unclipped(),
        columns.stream()
            .map(
                row ->
                    new Belief(
                        numbers(row, "factors"),
                        row.getAs("bias"),
                        numbers(row, "factor_variances"),
                        row.getAs("bias_variance"),
                        row.getAs("noise_weight")))
            .toList(),
        Matrix.of(columns.stream().map(row -> numbers(row, "mark")).toArray(double[][]::new)),
        new FeaturePrior(
            Matrix.wrap(effects.length / unknowns, unknowns, effects),
            Matrix.wrap(unknowns, unknowns, numbers(info, "covariance"))));
  }

  private static double[] numbers(Row row, String name) {
    return Frames.doubles(row, row.fieldIndex(name));
  }
}
