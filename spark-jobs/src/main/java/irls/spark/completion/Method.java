package irls.spark.completion;

import irls.core.solve.Iteration;
import irls.core.solve.Result;
import java.util.Map;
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

  Result<Fit> fit(
      IndexedMatrix data, String rowName, String columnName, Consumer<Iteration> progress);
}
