package irls.spark.ml;

import irls.spark.completion.model.ModelStore;
import irls.spark.io.Locations;
import irls.spark.io.result.Folder;
import irls.spark.io.result.StagedResult;
import irls.spark.io.result.StoredTable;
import irls.spark.io.result.TableFormat;
import irls.spark.io.rows.SparkRows;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

/** A saved estimator has a folder beside its {@code metadata} for each table or model it holds. */
final class EstimatorFiles {
  static final String INITIAL_MODEL = "initialModel";
  static final String USER_FEATURES = "userFeatures";
  static final String ITEM_FEATURES = "itemFeatures";

  private EstimatorFiles() {}

  static void save(MatrixCompletion estimator, Folder folder, SparkSession spark) {
    write(estimator.getUserFeatures(), folder, USER_FEATURES);
    write(estimator.getItemFeatures(), folder, ITEM_FEATURES);
    if (estimator.getInitialModel() != null) {
      MLWriter model = estimator.getInitialModel().write();
      model.session(spark);
      model.saveImpl(folder.child(INITIAL_MODEL).path().toString());
    }
  }

  static MatrixCompletion load(Folder named, SparkSession spark) {
    return StagedResult.read(
        named,
        List.of(ModelStore.ML_MARK),
        folder ->
            ModelFiles.parameters(MatrixCompletion.class, folder, spark)
                .setUserFeatures(read(folder, USER_FEATURES, spark))
                .setItemFeatures(read(folder, ITEM_FEATURES, spark))
                .setInitialModel(
                    folder.child(INITIAL_MODEL).exists()
                        ? ModelFiles.completion(folder.child(INITIAL_MODEL), spark)
                        : null));
  }

  /**
   * Returns where the parts of a saved estimator are, for a Connect client to open them. Those of
   * tables are escaped for Spark's reader.
   */
  static Map<String, String> held(String path, SparkSession spark) {
    Folder folder = Folder.at(path, Locations.hadoop(spark));
    Function<String, String> location =
        name ->
            name.equals(INITIAL_MODEL)
                ? folder.child(name).path().toString()
                : Locations.literal(folder.child(name).path());
    return Stream.of(INITIAL_MODEL, USER_FEATURES, ITEM_FEATURES)
        .filter(name -> folder.child(name).exists())
        .collect(Collectors.toMap(name -> name, location));
  }

  private static void write(Dataset<?> table, Folder folder, String name) {
    if (table != null) {
      TableFormat.PARQUET.write(folder, name, SparkRows.of(table.toDF()));
    }
  }

  private static Dataset<?> read(Folder folder, String name, SparkSession spark) {
    return folder.hasTable(name) ? new StoredTable(folder, name, () -> spark).frame() : null;
  }
}
