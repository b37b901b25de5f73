package irls.spark.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import irls.core.solve.Iteration;
import irls.core.solve.Listener;
import irls.core.solve.Result;
import irls.core.solve.Solver;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.NamedSolver;
import irls.spark.catalog.Solvers;
import irls.spark.io.Shape;
import irls.spark.io.result.StagedResult;
import irls.spark.io.result.Summary;
import irls.spark.io.result.Traces;
import irls.spark.recovery.Identifiability;
import irls.spark.recovery.UserProblem;
import irls.spark.settings.Key;
import irls.spark.settings.Settings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code irls recover}. It does not start Spark. */
@Command(
    name = "recover",
    description = "Recovers a structured matrix or vector X from y = A vec(X).")
final class Recover extends Job {
  @Option(
      names = "--operator",
      required = true,
      paramLabel = "A.mtx",
      order = 1,
      description = "A, with a column for each entry of X, taken column by column.")
  private String operator;

  @Option(
      names = "--measurements",
      required = true,
      paramLabel = "y.mtx",
      order = 2,
      description = "y; for phase retrieval, the squares of A vec(X).")
  private String measurements;

  @Option(
      names = "--shape",
      required = true,
      paramLabel = "ROWSxCOLUMNS",
      order = 3,
      description = "The shape of X; Nx1 for a vector.")
  private String shapeText;

  @Option(
      names = "--method",
      required = true,
      paramLabel = "NAME",
      order = 4,
      description = "Such as girls, atlas, hm-irls, omp or phase-retrieval; see docs/solvers.md.")
  private String name;

  @Option(names = "--rank", paramLabel = "R", order = 5, description = "The same as --set rank=R.")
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

  @Mixin private OutputOptions output;

  @Override
  void run(Console console) {
    Shape shape = Shape.parse("--shape", shapeText);
    NamedSolver method = Solvers.named(name);
    Settings settings = settings(method, shape);
    Solver<Object, Estimate> solver = method.factory().apply(settings, seed);
    Configuration hadoop = spark.hadoop();
    try (StagedResult staged = output.stage("recover", hadoop)) {
      UserProblem problem = UserProblem.read(operator, measurements, shape, method.input(), hadoop);
      method.requireFit(problem.input());
      Identifiability.check(method, settings, shape, problem.count());
      Result<Estimate> result =
          solver.solve(problem.measurements(), Listener.watching(console::iteration));
      console.warnIfCutShort(result);
      if (result.estimate().matrix().norm() == 0) {
        console.warn(
            "the estimate is zero; if the measurements are not, lower the penalties' weights");
      }
      problem.write(result.estimate(), shape, staged.folder());
      Traces.write(staged.folder(), result.trace(), output.format);
      staged.publish(output.finish(summarise(method, settings, result, console), console));
    }
    console.result("Wrote %s", output.location);
  }

  private Settings settings(NamedSolver method, Shape shape) {
    rank.ifPresent(value -> given.put(Key.RANK.label(), value));
    // The non-zero rows of a vector are its non-zero entries.
    Key rows =
        shape.columns() == 1 && !method.keys().contains(Key.ROW_SPARSITY)
            ? Key.SPARSITY
            : Key.ROW_SPARSITY;
    rowSparsity.ifPresent(value -> given.put(rows.label(), value));
    return Settings.parse(method.name(), given, method.keys());
  }

  private ObjectNode summarise(
      NamedSolver method, Settings settings, Result<Estimate> result, Console console) {
    Iteration last = result.trace().get(result.iterations() - 1);
    ObjectNode summary = Summary.of("recover");
    ObjectNode used =
        summary
            .putObject("settings")
            .put("operator", operator)
            .put("measurements", measurements)
            .put("shape", shapeText)
            .put("method", method.name());
    settings.values().forEach((key, value) -> used.putPOJO(key.label(), value));
    console.result(
        "%s: residual %.4g after %d iterations. %s",
        method.name(), last.residual(), last.number(), result.stopReason().sentence());
    new TreeMap<>(result.estimate().chosen())
        .forEach(
            (key, value) -> {
              used.put(key, value);
              console.result("%s = %.4g", key, value);
            });
    return summary
        .put("seed", seed)
        .put("stop_reason", result.stopReason().label())
        .put("iterations", last.number())
        .put("residual", last.residual())
        .put("fit_seconds", last.seconds());
  }
}
