package irls.spark.catalog;

import irls.core.planted.Ensemble;
import irls.spark.settings.Names;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The kinds of problem that a study can pose. */
public final class Problems {
  private static final List<ProblemKind> ALL =
      Stream.<ProblemKind>concat(
              Arrays.stream(Ensemble.values()).map(MatrixProblem::new),
              Stream.of(
                  new SignalProblem(false),
                  new SignalProblem(true),
                  new ParabolaProblem(),
                  new PhantomProblem(),
                  new TonesProblem()))
          .toList();

  private Problems() {}

  public static ProblemKind named(String name) {
    return Names.find("kind of problem", name, ALL, ProblemKind::name);
  }
}
