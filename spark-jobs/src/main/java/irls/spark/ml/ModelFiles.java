package irls.spark.ml;

import irls.spark.completion.CompletionModel;
import irls.spark.completion.ModelStore;
import irls.spark.io.Folder;
import irls.spark.io.StagedResult;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;

/**
 * A saved model is Spark's {@code metadata} beside the {@code model} folder that the commands use.
 */
final class ModelFiles {
  private ModelFiles() {}

  static final class Writer extends MLWriter {
    private final MatrixCompletionModel model;

    Writer(MatrixCompletionModel model) {
      this.model = model;
    }

    /** Spark would delete the old files first, and a loaded model still reads from them. */
    @Override
    public void save(String path) throws IOException {
      Folder target = Folder.at(path, sc().hadoopConfiguration());
      if (!shouldOverwrite() || !target.exists()) {
        super.save(path);
        return;
      }
      if (!target.isFolder() || !List.of("metadata", "model").containsAll(target.names())) {
        throw new IOException(target + " is not a saved model, and is left as it is");
      }
      StagedResult.replace(target, staging -> saveImpl(staging.path().toString()));
    }

    @Override
    public void saveImpl(String path) {
      ModelStore.save(
          model.completion(), Folder.at(path, sc().hadoopConfiguration()).child("model"));
      DefaultParamsWriter parameters = new DefaultParamsWriter(model);
      parameters.session(sparkSession());
      parameters.saveImpl(path);
    }
  }

  static final class Reader extends MLReader<MatrixCompletionModel> {
    @Override
    public MatrixCompletionModel load(String path) {
      Folder folder = Folder.at(path, sc().hadoopConfiguration());
      CompletionModel model = ModelStore.load(ModelStore.find(folder), sparkSession());
      MatrixCompletionModel parameters =
          folder.child("metadata").exists()
              ? new DefaultParamsReader<MatrixCompletionModel>().session(sparkSession()).load(path)
              : new MatrixCompletionModel(Identifiable.randomUID("matrixCompletion"))
                  .setUserCol(model.rows().name())
                  .setItemCol(model.columns().name());
      return parameters.holding(model, null, ParamMap.empty());
    }
  }
}
