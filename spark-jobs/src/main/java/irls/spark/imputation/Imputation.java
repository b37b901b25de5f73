package irls.spark.imputation;

import irls.core.completion.blocks.Moments;
import irls.core.imputation.TableFit;
import irls.core.imputation.TableModel;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.completion.engine.LazyEngine;
import irls.spark.io.Messages;
import irls.spark.io.Place;
import irls.spark.io.rows.Scan;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model of a table's columns of numbers, and its errors on cells that it was not shown.
 *
 * @param run absent if no column varies
 * @param errors for each column
 */
public record Imputation(
    TableModel model, Optional<Result<TableModel>> run, List<TableFit.Errors> errors, long rows) {
  /** With fewer hidden cells the comparison with the means says little. */
  private static final int FEWEST_TO_JUDGE = 10;

  /**
   * Fits the columns of a table, which hold doubles or null. {@code names} are what messages call
   * them.
   */
  public static Imputation fit(
      Scan numbers,
      List<String> names,
      ImputeSettings settings,
      LazyEngine engine,
      Messages messages) {
    int width = names.size();
    TableSample sample = TableSample.of(numbers, settings, engine);
    List<Moments> scales = sample.scales();
    List<TableFit.Errors> errors =
        sample
            .matrix()
            .map(matrix -> settings.fit().trial(matrix, scales))
            .orElse(Collections.nCopies(width, TableFit.Errors.NONE));
    Optional<Result<TableModel>> run =
        sample
            .matrix()
            .map(
                matrix ->
                    settings.fit().solve(matrix, scales, Listener.watching(messages::iteration)));
    run.ifPresent(messages::warnIfCutShort);
    Imputation imputation =
        new Imputation(
            run.map(Result::estimate).orElseGet(() -> TableFit.ofConstants(scales)),
            run,
            errors,
            sample.rows());
    imputation.report(names, messages);
    messages.warnOf(
        sample.emptyRows(), "%,d rows have no value at all, and get the columns' means");
    return imputation;
  }

  public TableFit.Errors overall() {
    return errors.stream().reduce(TableFit.Errors.NONE, TableFit.Errors::plus);
  }

  public long gaps(int column) {
    return rows - model.scales().get(column).count();
  }

  private void report(List<String> names, Messages messages) {
    List<String> empty =
        IntStream.range(0, names.size())
            .filter(j -> model.scales().get(j).count() == 0)
            .mapToObj(names::get)
            .toList();
    messages.warnOf(
        empty.size(),
        "%,d columns have no value at all, and stay empty: %s",
        Place.quoteSome(empty));
    TableFit.Errors all = overall();
    if (all.cells() > 0) {
      messages.result(
          "On %,d hidden cells the error is %.3f standard deviations, against %.3f for column means; %.0f%% lie inside the 90%% interval",
          all.cells(), all.rmse(), all.rmseOfMeans(), 100 * all.coverage());
    }
    if (all.cells() < FEWEST_TO_JUDGE) {
      messages.warn(
          "the table has too few varying values to tell whether the filled ones are better than column means");
    } else if (all.rmse() > 0.99 * all.rmseOfMeans()) {
      messages.warn(
          "the filled values are no better than column means: the columns tell little about each other, at least linearly. The order of the rows is not used, so a time series may be better interpolated");
    }
  }
}
