package irls.spark.completion;

import irls.core.completion.Predictor;
import irls.core.completion.Prior;
import irls.core.solve.BadInputException;
import irls.spark.completion.CompletionModel.Members;
import irls.spark.io.Folder;
import irls.spark.io.Summary;
import irls.spark.io.TableFormat;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Stores a model as the Parquet tables rows, columns, info and, where it has them, priors. */
public final class ModelStore {
  private static final StructType INFO =
      StructType.fromDDL(
          "format_version int, method string, rank int, mean double, noise_variance double,"
              + " min double, max double, row_name string, column_name string, mean_weight double");

  private ModelStore() {}

  public static void save(CompletionModel model, Folder folder) {
    SparkSession spark = model.rows().table().sparkSession();
    folder.writeTable("rows", model.rows().table(), TableFormat.PARQUET);
    folder.writeTable("columns", model.columns().table(), TableFormat.PARQUET);
    if (model.isProbabilistic()) {
      List<Row> priors =
          List.of(
              Beliefs.toRow("rows", model.rows().prior().orElseThrow()),
              Beliefs.toRow("columns", model.columns().prior().orElseThrow()));
      folder.writeTable(
          "priors", spark.createDataFrame(priors, Beliefs.PRIOR).coalesce(1), TableFormat.PARQUET);
    }
    Predictor predictor = model.predictor();
    Row info =
        RowFactory.create(
            Summary.FORMAT_VERSION,
            model.method(),
            model.rank(),
            predictor.mean(),
            predictor.noiseVariance(),
            predictor.min(),
            predictor.max(),
            model.rows().name(),
            model.columns().name(),
            model.meanWeight());
    folder.writeTable(
        "info", spark.createDataFrame(List.of(info), INFO).coalesce(1), TableFormat.PARQUET);
  }

  /** Returns the model folder of a result of {@code complete}, which may also be named itself. */
  public static Folder find(Folder result) {
    Folder model = result.names().contains("info") ? result : result.child("model");
    // Spark ML marks a saved model by its metadata, and the commands by their summary.
    if (model != result && !result.child("metadata").exists()) {
      Summary.read(result);
    }
    if (!model.names().containsAll(List.of("info", "rows", "columns"))) {
      throw new BadInputException(
          result + ": holds no model; name the --output folder of 'complete'");
    }
    return model;
  }

  public static CompletionModel load(Folder folder, SparkSession spark) {
    Row info = folder.readParquet("info", spark).first();
    Summary.requireKnown(folder, info.<Integer>getAs("format_version"));
    String method = info.getAs("method");
    List<Row> priors =
        method.equals(VariationalMethod.NAME)
            ? folder.readParquet("priors", spark).collectAsList()
            : List.of();
    return new CompletionModel(
        method,
        info.<Integer>getAs("rank"),
        new Predictor(
            info.<Double>getAs("mean"),
            info.<Double>getAs("noise_variance"),
            info.<Double>getAs("min"),
            info.<Double>getAs("max")),
        info.<Double>getAs("mean_weight"),
        new Members(
            info.getAs("row_name"), folder.readParquet("rows", spark), prior(priors, "rows")),
        new Members(
            info.getAs("column_name"),
            folder.readParquet("columns", spark),
            prior(priors, "columns")));
  }

  private static Optional<Prior> prior(List<Row> priors, String side) {
    return priors.stream()
        .filter(row -> row.getString(0).equals(side))
        .findFirst()
        .map(Beliefs::priorFromRow);
  }
}
