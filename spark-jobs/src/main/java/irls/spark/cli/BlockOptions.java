package irls.spark.cli;

import irls.core.solve.BadInputException;
import irls.core.solve.Require;
import irls.spark.cli.EntryOptions.Source;
import irls.spark.completion.Duplicates;
import irls.spark.completion.Engine;
import irls.spark.completion.IndexedMatrix;
import irls.spark.io.Field;
import irls.spark.io.Folder;
import irls.spark.io.Table;
import irls.spark.io.WideTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Option;

/** How entries become a matrix in blocks. */
final class BlockOptions {
  private static final int MAX_PARTITIONS = 4096;

  @Option(
      names = "--duplicates",
      paramLabel = "mean|last|error",
      order = 63,
      description = "What to do with a repeated pair of ids. Default: mean.")
  Duplicates duplicates = Duplicates.MEAN;

  @Option(
      names = "--engine",
      paramLabel = "auto|local|spark",
      order = 20,
      description = "Solve on threads (local) or executors (spark). Default: by size.")
  private Engine engine = Engine.AUTO;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      order = 21,
      description = "The number of blocks. Default: by cores and size.")
  private Optional<Integer> partitions = Optional.empty();

  /**
   * Reads the entries. Off this machine, checkpoints go to {@code scratch} and outlive an executor.
   */
  IndexedMatrix index(Source source, int rank, Folder scratch) {
    partitions.ifPresent(count -> Require.between("--partitions", count, 1, MAX_PARTITIONS));
    Table table = source.table();
    Dataset<Row> entries =
        duplicates == Duplicates.LAST
            ? table.readInOrder(source.columns().fields())
            : source.read();
    SparkContext context = entries.sparkSession().sparkContext();
    if (!context.isLocal() && context.getCheckpointDir().isEmpty()) {
      context.setCheckpointDir(scratch.path().toString());
    }
    return IndexedMatrix.of(
        table.name(),
        entries,
        new IndexedMatrix.Options(
            engine, partitions.orElse(0), rank, duplicates, table.isUntyped(), false));
  }

  /** Tells the user of every input row that is not in the matrix as it was given. */
  void account(Source source, IndexedMatrix data, Console console) {
    if (data.missing() > 0) {
      console.warn(
          "skipped %,d %s without a value%s",
          data.missing(),
          source.table() instanceof WideTable ? "cells" : "rows",
          data.matrix().isWeighted() ? " or of weight 0" : "");
    }
    long repeats = data.matrix().repeats().count();
    if (repeats > 0 && duplicates == Duplicates.ERROR) {
      List<Field> fields = new ArrayList<>(source.columns().fields());
      fields.add(Field.place("place"));
      List<Row> twice = data.firstRepeat(source.table().readInOrder(fields)).takeAsList(2);
      throw new BadInputException(
          "%s: the pair (%s, %s) was already given at %s; see --duplicates"
              .formatted(
                  twice.get(1).getAs("place"),
                  twice.get(0).get(0),
                  twice.get(0).get(1),
                  twice.get(0).getAs("place")));
    }
    if (repeats > 0) {
      console.warn(
          "%,d duplicate entries repeat an earlier pair of ids; %s (see --duplicates)",
          repeats,
          duplicates == Duplicates.MEAN ? "their values were averaged" : "the last value was kept");
    }
  }
}
