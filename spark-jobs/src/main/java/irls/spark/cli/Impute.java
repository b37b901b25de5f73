package irls.spark.cli;

import irls.core.completion.VariationalIrls;
import irls.core.imputation.TableFit;
import irls.core.solve.Controls;
import irls.spark.imputation.ImputeJob;
import irls.spark.imputation.ImputeSettings;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Folder;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls impute}. */
@Command(
    name = "impute",
    description = "Fills the gaps of a table or of series, and gives each filled cell an interval.")
final class Impute extends Job {
  @Parameters(
      paramLabel = "TABLE",
      description = "Parquet or delimited text: a file, a folder or a glob.")
  private String input;

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "COLUMN",
      order = 1,
      description = "Columns to neither use nor fill, besides the ids that are found.")
  private List<String> kept = new ArrayList<>();

  @Option(
      names = "--time-col",
      paramLabel = "COLUMN",
      order = 1,
      description = "The times that make the rows a series. Default: the first that is found.")
  private Optional<String> time = Optional.empty();

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      order = 1,
      description = "The name of each row's series or group. Default: one that is found.")
  private Optional<String> by = Optional.empty();

  @Option(
      names = "--categories",
      order = 1,
      description = "Fill the columns of text that have a few values too.")
  private boolean categories;

  @Option(
      names = "--round",
      order = 1,
      description = "Fill flags and whole numbers with whole numbers.")
  private boolean round;

  @Option(
      names = "--draws",
      paramLabel = "N",
      order = 1,
      description =
          "Also write N completed tables that are drawn at random, for multiple imputation.")
  private int draws;

  @Option(
      names = "--model",
      paramLabel = "DIR",
      order = 1,
      description = "Fill with the model of an earlier result, and fit none.")
  private Optional<String> model = Optional.empty();

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 2,
      description = "The most factors of the low-rank model. Default: ${DEFAULT-VALUE}.")
  private int rank = VariationalIrls.DEFAULT_RANK;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 3,
      description = "The seed of the start, and of the cells to hide. Default: 0.")
  private long seed;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 4,
      description = "Default: ${DEFAULT-VALUE}.")
  private int maxIterations = ImputeSettings.USUAL.maxIterations();

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      order = 5,
      description = "Default: ${DEFAULT-VALUE}.")
  private double tolerance = ImputeSettings.USUAL.tolerance();

  @Mixin private EngineOptions where;
  @Mixin private InputOptions text;
  @Mixin private ReportOptions output;

  @Override
  void run(Console console) {

    Tables tables = text.tables(spark);
    ImputeSettings settings =
        new ImputeSettings(
            new TableFit(new Controls(maxIterations, tolerance, seed), rank, where.partitions()),
            where.engine,
            kept,
            time,
            by,
            model.map(folder -> Folder.at(folder, tables.hadoop())),
            categories,
            round,
            draws);
    ImputeJob job = new ImputeJob(ImputeJob.open(tables, input), tables.options(), settings);
    try (StagedResult result = output.stage("impute", tables.hadoop())) {
      Output into = output.into(result, "impute", console);
      job.run(spark, into);
      output.publishWithReport(result, into.summary(), spark, console);
    }
    console.result("Wrote %s", output.location);
  }
}
