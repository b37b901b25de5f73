package irls.spark.completion;

import irls.core.completion.blocks.Checkpoints;
import irls.core.solve.Iteration;
import irls.core.solve.Result;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A completion method with its settings, as a Spark job. */
public interface Method {

  /**
   * What a fit leaves. All of it is computed on demand, and only while its matrix is open.
   *
   * @param findings tables of what the user should know about the input, by name
   */
  record Fit(CompletionModel model, DoubleSupplier trainRmse, Map<String, Dataset<Row>> findings) {}

  /** Returns the settings as the summary records them. */
  Map<String, Object> settings();

  Result<Fit> fit(IndexedMatrix data, Course course);

  /**
   * What surrounds one fit.
   *
   * @param names what the data call the row ids and the column ids
   * @param earlier a model of the same method to start from
   */
  record Course(
      List<String> names,
      Optional<CompletionModel> earlier,
      Checkpoints checkpoints,
      Consumer<Iteration> progress) {
    public static Course watchedBy(Consumer<Iteration> progress) {
      return new Course(List.of("row", "column"), Optional.empty(), Checkpoints.NONE, progress);
    }
  }
}
