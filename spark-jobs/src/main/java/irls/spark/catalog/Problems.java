package irls.spark.catalog;

import irls.core.planted.Ensemble;
import java.util.Arrays;
import java.util.List;

/** The kinds of problem that a study can pose. */
public final class Problems {
  private static final List<ProblemKind> ALL =
      Arrays.stream(Ensemble.values()).<ProblemKind>map(MatrixProblem::new).toList();

  private Problems() {}

  public static ProblemKind named(String name) {
    return Names.find("kind of problem", name, ALL, ProblemKind::name);
  }
}
