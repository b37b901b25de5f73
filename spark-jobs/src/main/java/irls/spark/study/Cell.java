package irls.spark.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import irls.core.solve.Solver;
import irls.spark.catalog.Estimate;
import irls.spark.catalog.Problems;
import irls.spark.catalog.Solvers;
import irls.spark.settings.Settings;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * One solver at one point of the grid.
 *
 * @param label what charts call the solver
 */
public record Cell(Choice problem, Choice solver, String label, int trials)
    implements Serializable {

  /** Returns a name that depends on the problem's and the solver's values alone. */
  public String id() {
    return "c" + HexFormat.of().toHexDigits(hash(problemIdentity() + " / " + identity(solver)));
  }

  /** Returns an instance's seed, which is the same for all solvers. A double holds it exactly. */
  public long seed(long studySeed, int trial) {
    return hash(studySeed + " / " + problemIdentity() + " / " + trial) >>> 11;
  }

  /** Returns the revision of the solver that this release runs. */
  int revision() {
    return Solvers.named(solver.name())
        .revision()
        .applyAsInt(solver.settings().over(problem.settings()));
  }

  public String describe() {
    return solver.describe() + " on " + problem.describe();
  }

  /** Makes the solver. What it is not told, such as the rank, it takes from the problem. */
  Solver<Object, Estimate> solver(long seed) {
    return Solvers.named(solver.name())
        .factory()
        .apply(
            solver
                .settings()
                .over(problem.settings())
                .over(Problems.named(problem.name()).forSolvers()),
            seed);
  }

  /**
   * In a problem, 0 and false are what an absent key means, so adding such an axis keeps trials.
   */
  private String problemIdentity() {
    Settings essential = Settings.NONE;
    for (var setting : problem.settings().values().entrySet()) {
      if (!Settings.text(setting.getValue()).matches("0|false")) {
        essential = essential.with(setting.getKey(), setting.getValue());
      }
    }
    return identity(new Choice(problem.name(), essential));
  }

  /** Stored journals depend on this text: it must never change. */
  private static String identity(Choice choice) {
    return choice.settings().values().entrySet().stream()
        .map(setting -> " " + setting.getKey().label() + "=" + Settings.text(setting.getValue()))
        .sorted()
        .collect(Collectors.joining("", choice.name(), ""));
  }

  private static long hash(String text) {
    return ByteBuffer.wrap(DigestUtils.sha256(text.getBytes(UTF_8))).getLong();
  }
}
