package irls.spark.cli;

import irls.core.completion.VariationalIrls;
import irls.core.imputation.TableFit;
import irls.core.solve.Controls;
import irls.spark.imputation.ImputeJob;
import irls.spark.imputation.ImputeSettings;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code irls impute}. */
@Command(
    name = "impute",
    description = "Fills the gaps of a table, and gives each filled cell a standard deviation.")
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
      description =
          "Columns of numbers to leave as they are, besides the ids and times that are found.")
  private List<String> kept = new ArrayList<>();

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 2,
      description = "The most factors. Default: ${DEFAULT-VALUE}.")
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

    ImputeSettings settings =
        new ImputeSettings(
            new TableFit(new Controls(maxIterations, tolerance, seed), rank),
            where.engine,
            where.partitions());
    Tables tables = text.tables(spark);
    ImputeJob job = new ImputeJob(ImputeJob.open(tables, input), kept, settings);
    try (StagedResult result = output.stage("impute", tables.hadoop())) {
      Output into = output.into(result, "impute", console);
      job.run(spark, into);
      output.publishWithReport(result, into.summary(), spark, console);
    }
    console.result("Wrote %s", output.location);
  }
}
