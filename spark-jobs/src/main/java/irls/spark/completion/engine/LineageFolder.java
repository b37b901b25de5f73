package irls.spark.completion.engine;

import irls.spark.io.result.Folder;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Gives Spark a checkpoint folder for a while, so that a fit off this machine outlives the loss of
 * an executor. A folder that the session has already is used instead.
 */
public final class LineageFolder implements AutoCloseable {
  private final SparkContext context;
  private final Folder folder;
  private final boolean ours;

  public LineageFolder(SparkSession spark, Folder folder) {
    this.context = spark.sparkContext();
    this.folder = folder;
    this.ours = !context.isLocal() && context.getCheckpointDir().isEmpty();
    if (ours) {
      context.setCheckpointDir(folder.path().toString());
    }
  }

  @Override
  public void close() {
    if (ours) {
      context.setCheckpointDir(null);
      folder.delete();
    }
  }
}
