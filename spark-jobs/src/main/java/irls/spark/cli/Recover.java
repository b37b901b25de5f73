package irls.spark.cli;

import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.Input;
import irls.spark.catalog.Solvers;
import irls.spark.catalog.StructureKind;
import irls.spark.io.Shape;
import irls.spark.io.input.EntryReader;
import irls.spark.io.input.Tables;
import irls.spark.io.result.Output;
import irls.spark.io.result.StagedResult;
import irls.spark.recovery.ProblemFiles;
import irls.spark.recovery.Recovered;
import irls.spark.recovery.RecoveryFiles;
import irls.spark.recovery.RecoveryMethod;
import irls.spark.settings.Key;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code irls recover}. */
@Command(
    name = "recover",
    description = "Recovers a structured matrix or vector X from y = A vec(X).")
final class Recover extends Job {
  @Option(
      names = "--measurements",
      required = true,
      paramLabel = "Y",
      order = 1,
      description =
          "y as Matrix Market; for phase retrieval, |A vec(X)|^2. For entries and fourier, the positions and values, also as a table.")
  private String measurements;

  @Option(
      names = "--operator",
      paramLabel = "A.mtx|entries|fourier",
      order = 2,
      description =
          "A, with a column for each entry of X, taken column by column; or some entries of X or of its Fourier transform. Default: entries.")
  private String operator = "entries";

  @Option(
      names = "--shape",
      paramLabel = "ROWSxCOLUMNS",
      order = 3,
      description = "The shape of X; Nx1 for a vector. Not needed where Y has that shape.")
  private Optional<String> shapeText = Optional.empty();

  @Option(
      names = "--structure",
      paramLabel = "NAME,...",
      order = 4,
      description =
          "What X has few of: entries, rows, columns, rank, gradient, hankel. Default: entries for a vector, rank for a matrix.")
  private Optional<String> structures = Optional.empty();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 4,
      description =
          "Such as atlas, hm-irls, omp or phase-retrieval; see docs/solvers.md. Default: girls.")
  private String name = "girls";

  @Option(names = "--robust", order = 4, description = "Some measurements may be grossly wrong.")
  private boolean robust;

  @Option(names = "--real", order = 4, description = "X is real, although A or y is complex.")
  private boolean real;

  @Option(
      names = "--rank",
      paramLabel = "R",
      order = 5,
      description = "The rank of X or, with hankel in place of rank, of its Hankel matrix.")
  private Optional<String> rank = Optional.empty();

  @Option(
      names = "--row-sparsity",
      paramLabel = "S",
      order = 6,
      description = "The number of non-zero rows.")
  private Optional<String> rowSparsity = Optional.empty();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      order = 7,
      description = "A setting of the method; may be repeated.")
  private Map<String, String> given = new LinkedHashMap<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 8,
      description = "The seed of whatever is random. Default: 0.")
  private long seed;

  @Mixin private WideOptions wide;
  @Mixin private InputOptions text;
  @Mixin private ReportOptions output;

  @Override
  void run(Console console) {
    Optional<Shape> shape = shapeText.map(given -> Shape.parse("--shape", given));
    RecoveryMethod method = RecoveryMethod.of(name, settings(shape), structures, robust, seed);
    Tables tables = text.tables(spark);
    try (StagedResult staged = output.stage("recover", tables.hadoop())) {
      EntryReader reader = EntryReader.detecting(tables, console).with(wide.choice());
      ProblemFiles.Labelled problem =
          new ProblemFiles(operator, measurements, shape, real)
              .read(method.method().input() == Input.NONLINEAR, reader);
      tables.markers().report(console);
      Recovered recovered = method.recover(problem.problem(), real, progress(console));
      tell(recovered, console);
      Output into = output.into(staged, "recover", console);
      into.settings()
          .put("operator", operator)
          .put("measurements", measurements)
          .put("shape", new Shape(recovered.real().rows(), recovered.real().columns()).toString())
          .put("method", method.method().name())
          .put("real", real);
      method
          .settings()
          .values()
          .forEach((key, value) -> into.settings().putPOJO(key.label(), key.shown(value)));
      into.summary().put("seed", seed);
      new RecoveryFiles(recovered, into).write(problem);
      output.publishWithReport(staged, into.summary(), spark, console);
    }
    console.result("Wrote %s", output.location);
  }

  private Map<String, String> settings(Optional<Shape> shape) {
    List<StructureKind> named = structures.map(StructureKind::listed).orElse(List.of());
    boolean ofTones = named.contains(StructureKind.HANKEL) && !named.contains(StructureKind.RANK);
    rank.ifPresent(value -> given.put((ofTones ? Key.HANKEL_RANK : Key.RANK).label(), value));
    // The non-zero rows of a vector are its non-zero entries.
    boolean ofEntries =
        shape.filter(known -> known.columns() == 1).isPresent()
            && !Solvers.named(name).keys().contains(Key.ROW_SPARSITY);
    rowSparsity.ifPresent(
        value -> given.put((ofEntries ? Key.SPARSITY : Key.ROW_SPARSITY).label(), value));
    return given;
  }

  /** Shows the first iterations, and then about one a second. */
  private static Listener<Estimate> progress(Console console) {
    double[] shown = {0};
    return Listener.watching(
        step -> {
          if (step.number() <= 10 || step.seconds() >= shown[0] + 1) {
            shown[0] = step.seconds();
            console.iteration(step);
          }
        });
  }

  private void tell(Recovered recovered, Console console) {
    Result<Estimate> result = recovered.result();
    Iteration last = result.trace().get(result.iterations() - 1);
    console.warnIfCutShort(result);
    if (result.estimate().matrix().norm() == 0 && result.estimate().orders().isEmpty()) {
      console.warn(
          "the estimate is zero; if the measurements are not, lower the penalties' weights");
    }
    if (!recovered.judgement().isRecovered()) {
      console.warn("the recovery failed, so the estimate cannot be trusted");
    }
    console.result("%s: residual %.4g after %d iterations.", name, last.residual(), last.number());
    console.result("%s", recovered.judgement().sentence());
    result.estimate().orders().forEach((key, order) -> console.result("%s = %d", key, order));
    new TreeMap<>(result.estimate().chosen())
        .forEach((key, value) -> console.result("%s = %.4g", key, value));
  }
}
