package irls.core.structured;

import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import irls.core.operator.MeasurementOperator;
import irls.core.operator.Measurements;
import irls.core.solve.Configurable;
import irls.core.solve.Controls;
import irls.core.solve.Listener;
import irls.core.solve.Plateau;
import irls.core.solve.Require;
import irls.core.solve.Result;
import irls.core.solve.Run;
import irls.core.solve.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Generalised IRLS, Algorithms 5 and 6 of Sigl's dissertation (TU München): the matrix that fits
 * the measurements and minimises a sum of {@link Penalty}s, or, with a penalised residual, the best
 * trade between the two.
 *
 * <p>The printed smoothing collapses at once for small p. Here each penalty's eps follows its (K +
 * 1)-th largest magnitude, and a piece has the weight max(magnitude / eps, 1)^(p - 2). The
 * tolerance applies to the largest eps, relative to the norm of the unknowns.
 */
public final class Girls extends Configurable<Girls> implements Solver<Measurements, Matrix> {
  /** With a penalised residual, a faster fall of eps would fit the outliers. */
  private static final double BRAKE = 0.8;

  private static final int PATIENCE = 20;

  private final List<Penalty> penalties;
  private final Optional<Residual> residual;

  /** A penalty on the residual, read row by row as a matrix with so many columns. */
  private record Residual(Penalty penalty, int columns) {}

  private Girls(Controls controls, List<Penalty> penalties, Optional<Residual> residual) {
    super(controls);
    Require.atLeast("the number of penalties", penalties.size(), 1);
    this.penalties = List.copyOf(penalties);
    this.residual = residual;
  }

  public static Girls of(Penalty... penalties) {
    return new Girls(new Controls(500, 1e-11, 0), List.of(penalties), Optional.empty());
  }

  /** Penalises the residual, as a vector, instead of constraining it to 0. */
  public Girls withResidual(Penalty penalty) {
    return withResidual(penalty, 1);
  }

  /** Penalises the residual as the matrix whose rows are runs of {@code columns} measurements. */
  public Girls withResidual(Penalty penalty, int columns) {
    return new Girls(
        controls(),
        penalties,
        Optional.of(new Residual(penalty, Require.atLeast("the residual's columns", columns, 1))));
  }

  @Override
  protected Girls with(Controls controls) {
    return new Girls(controls, penalties, residual);
  }

  @Override
  public Result<Matrix> solve(Measurements problem, Listener<Matrix> listener) {
    Run<Matrix> run = new Run<>(controls(), listener);
    List<Term> terms = terms(problem.operator());
    Constraint constraint = new Constraint(problem, residual.isPresent());
    double[] z = constraint.leastNorm();
    int passes = 1;
    Plateau plateau = new Plateau(PATIENCE);
    while (true) {
      for (Term term : terms) {
        term.follow(z, residual.isPresent() ? BRAKE : 0);
      }
      double smoothing = terms.stream().mapToDouble(Term::smoothing).max().orElseThrow();
      double remaining = Vectors.norm(z) == 0 ? 0 : smoothing / Vectors.norm(z);
      Matrix x = constraint.matrix(z);
      run.record(
          Vectors.rootMeanSquare(problem.residual(problem.operator().apply(x))),
          smoothing,
          passes,
          () -> x);
      if (run.isOver(
          remaining, plateau.reached(terms.stream().mapToDouble(Term::smoothing).sum()))) {
        return run.result(x);
      }
      ConjugateGradient.Solution next = constraint.leastWeightedNorm(d -> weigh(terms, d), z);
      z = next.x();
      passes = next.steps() + 3;
    }
  }

  private static double[] weigh(List<Term> terms, double[] z) {
    double[] sum = new double[z.length];
    terms.forEach(term -> term.addWeighted(z, sum));
    return sum;
  }

  private List<Term> terms(MeasurementOperator operator) {
    long entries = (long) operator.rows() * operator.columns();
    Require.that(
        entries <= 1 << 24, "GIRLS takes at most 2^24 rows times columns, not %,d", entries);
    List<Term> terms = new ArrayList<>();
    penalties.forEach(
        penalty -> terms.add(new Term(penalty, 0, operator.rows(), operator.columns())));
    residual.ifPresent(
        of -> {
          Require.that(
              operator.size() % of.columns() == 0,
              "%d measurements do not fill rows of %d residual columns",
              operator.size(),
              of.columns());
          terms.add(
              new Term(of.penalty(), (int) entries, operator.size() / of.columns(), of.columns()));
        });
    return terms;
  }
}
