package irls.spark.imputation;

import irls.core.imputation.SelfCheck;
import irls.core.solve.Require;
import irls.spark.completion.engine.LazyEngine;
import irls.spark.completion.engine.LineageFolder;
import irls.spark.io.Messages;
import irls.spark.io.Numbers;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Output;
import irls.spark.io.table.Field;
import irls.spark.io.table.FirstRows;
import irls.spark.io.table.Table;
import irls.spark.io.table.TextOptions;
import irls.spark.session.Cluster;
import irls.spark.session.Engine;
import irls.spark.session.Placement;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.sql.Row;

/**
 * Writes a table with its gaps filled, the intervals of the filled cells, each column's figures,
 * and the model.
 */
public record ImputeJob(Table table, TextOptions options, ImputeSettings settings) {

  /** Opens a table, whose empty rows count, and whose headings may be years. */
  public static Table open(Tables tables, String input) {
    TextOptions options = tables.options().keepingEmptyRows();
    Table table = tables.with(options).open(input, name -> false);
    Require.that(
        table.shape().isEmpty(),
        "%s lists the entries of a matrix; use 'complete' and 'predict' for it",
        input);
    Require.that(
        table.width() <= ImputeSettings.MOST_COLUMNS,
        "%s has %,d columns, and the limit is %,d; 'complete' takes more",
        input,
        table.width(),
        ImputeSettings.MOST_COLUMNS);
    boolean headed =
        options.header().isEmpty()
            && table.header().isEmpty()
            && FirstRows.of(table, 1).rows().stream()
                .anyMatch(row -> isLabelAndSteps(row, table.ownWidth()));
    return headed ? tables.with(options.withHeader()).open(input, name -> false) : table;
  }

  private static boolean isLabelAndSteps(Row first, int width) {
    List<String> cells = IntStream.range(0, width).mapToObj(first::getString).toList();
    long[] numbers =
        cells.stream()
            .dropWhile(cell -> !Numbers.isNumber(cell))
            .mapToLong(cell -> NumberUtils.toLong(cell, Long.MIN_VALUE))
            .toArray();
    return numbers.length >= 3
        && numbers.length < cells.size()
        && numbers[1] > numbers[0]
        && IntStream.range(1, numbers.length)
            .allMatch(c -> numbers[c] - numbers[c - 1] == numbers[1] - numbers[0]);
  }

  @SuppressWarnings("try") // the lineage folder acts on the session
  public void run(Cluster cluster, Output output) {
    try (LineageFolder lineage = new LineageFolder(cluster, output.folder().child("checkpoints"));
        LazyEngine engine = new LazyEngine(cluster)) {
      run(
          settings.engine() != Engine.SPARK && new Placement(cluster).streams(table.pieces()),
          engine,
          output);
    }
  }

  private void run(boolean onThreads, LazyEngine engine, Output output) {
    NamedTable input = NamedTable.of(table, options.dates(), onThreads);
    Messages messages = output.messages();
    Imputation fit =
        settings
            .model()
            .map(folder -> applied(folder, input, engine, messages))
            .orElseGet(() -> fitted(input, messages));
    messages.ended("fit");
    OddValues.warnOfMarkers(fit.numbers(), fit.imputer().roles().numbers(), messages);
    OddValues.warnOfWild(
        fit,
        names ->
            table.scan(
                Stream.concat(
                        input
                            .fields(
                                new Roles(
                                    names, List.of(), List.of(), List.of(), options.missing()))
                            .stream(),
                        Stream.of(Field.place("place")))
                    .toList(),
                onThreads),
        messages);
    new FilledTables(input, fit, settings, output, engine).write();
    messages.ended("fill");
    StoredImputer.save(fit.imputer(), output.folder().child("model"));
    new ImputeSummary(fit, settings, output).write(table.name());
    messages.ended("save");
  }

  private Imputation fitted(NamedTable input, Messages messages) {
    Roles roles = ValueColumns.of(input, settings, options.missing(), messages);
    messages.ended("read");
    return new ImputerFit(
            table.name(),
            input::read,
            new ImputerFit.Given(false, settings.by().isPresent(), settings.time().isPresent()),
            settings.fit(),
            messages)
        .run(roles);
  }

  private Imputation applied(
      Folder result, NamedTable input, LazyEngine engine, Messages messages) {
    Imputer stored = StoredImputer.open(result, engine::session);
    Roles own = stored.roles();
    Roles roles =
        new Roles(own.numbers(), own.categories(), own.groups(), own.times(), options.missing());
    Require.that(!FirstRows.of(table, 1).rows().isEmpty(), "%s: there are no rows", table.name());
    table.announce("filled by the model in " + result, messages);
    long seed = settings.fit().controls().seed();
    Survey survey = Survey.of(input.read(roles).numbered(Roles.NUMBER), roles, seed);
    Imputation imputation =
        Imputation.of(
            stored.forTable(survey, seed),
            SelfCheck.none(stored.model()),
            Optional.empty(),
            survey);
    new Findings(imputation, messages).describe(survey);
    return imputation;
  }
}
