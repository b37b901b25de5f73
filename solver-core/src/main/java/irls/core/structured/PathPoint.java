package irls.core.structured;

import irls.core.linalg.ConjugateGradient;
import irls.core.linalg.Draws;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One iterate of {@link Girls} with its smoothing, and the steps that lead to the next. An array of
 * orders has an item for each term.
 *
 * @param solved x before the momentum was added
 * @param terms one for each penalty on X, and then any on the residual
 * @param misfitWeight mu
 * @param passes the products with the operator and its adjoint that this point took
 */
record PathPoint(
    ScaledProblem problem,
    Matrix x,
    Matrix solved,
    double[] residual,
    List<Term> terms,
    double misfitWeight,
    int passes) {

  /**
   * The first mu, for an operator of gain 1. On planted problems, 10 takes nearly twice the steps
   * of conjugate gradients, and recovers more only at the very limit. At 2, fewer are recovered.
   */
  private static final double MISFIT_WEIGHT = 3;

  /**
   * When a gap opens in the magnitudes, eps may drop to this multiple of the largest one below the
   * gap.
   */
  private static final double GAP = 3;

  /**
   * The smallest factor on eps in one step. The estimate has only one solve in which to follow it.
   */
  private static final double FASTEST_FALL = 0.1;

  /**
   * The residual's eps starts lower by this factor, so that outliers are downweighted before X fits
   * them.
   */
  private static final double OUTLIER_LEAD = 0.8;

  private static final int NOISE_PROBES = 4;

  /** The more accurate inner solver, used after a large change of eps or of mu. */
  private static final ConjugateGradient ACCURATE = new ConjugateGradient(0.05, 200);

  /**
   * Returns the ridge regression, with every smoothing at or above its structure's largest
   * magnitude. The smoothings have the ratios that those magnitudes have for pure noise, so that
   * all structures reach the noise level at the same point of the path.
   */
  static PathPoint start(ScaledProblem problem) {
    PathPoint ridge = ridge(problem, problem.values());
    if (ridge.terms.size() == 1) {
      return ridge;
    }
    double[] ofNoise = new double[ridge.terms.size()];
    for (int probe = 0; probe < NOISE_PROBES; probe++) {
      double[] noise = Draws.of(0, probe).gaussian(1, problem.values().length).data();
      Vectors.add(
          ofNoise, 1, ridge(problem, noise).terms.stream().mapToDouble(Term::first).toArray());
    }
    // A residual's influence on x is at most mu eps, so the weight of its penalty scales its
    // eps.
    problem
        .onResidual()
        .ifPresent(
            penalty ->
                ofNoise[ofNoise.length - 1] *=
                    OUTLIER_LEAD * penalty.weight() / problem.maxWeight());
    double factor =
        IntStream.range(0, ofNoise.length)
            .mapToDouble(t -> ridge.terms.get(t).first() / ofNoise[t])
            .max()
            .orElseThrow();
    return ridge.with(
        IntStream.range(0, ofNoise.length)
            .mapToObj(t -> ridge.terms.get(t).startingAt(factor * ofNoise[t]))
            .toList(),
        ridge.misfitWeight);
  }

  private static PathPoint ridge(ScaledProblem given, double[] values) {
    ScaledProblem problem = given.withValues(values);
    Matrix zero = problem.shaped(new double[problem.unknowns()]);
    double weight =
        problem.penalties().stream().mapToDouble(Penalty::weight).sum() / problem.maxWeight();
    ReweightedSystem ridge =
        new ReweightedSystem(
            problem,
            firstMisfitWeight(problem),
            r -> r,
            z -> z.times(weight),
            Vectors.map(zero.data(), entry -> weight));
    return at(problem, problem.shaped(ridge.step(zero, values, ACCURATE).x()));
  }

  /** Returns the point at x, with each smoothing at its structure's largest magnitude. */
  static PathPoint at(ScaledProblem problem, Matrix x) {
    double[] residual = problem.residual(x);
    List<Term> terms = new ArrayList<>();
    for (Penalty penalty : problem.penalties()) {
      terms.add(Term.start(penalty, x, penalty.weight() / problem.maxWeight()));
    }
    problem
        .onResidual()
        .ifPresent(penalty -> terms.add(Term.start(penalty, problem.fitted(residual), 1)));
    return new PathPoint(problem, x, x, residual, terms, firstMisfitWeight(problem), 1);
  }

  private static double firstMisfitWeight(ScaledProblem problem) {
    return MISFIT_WEIGHT / Math.max(problem.gain(), 1e-200);
  }

  /** Returns this start as that of a path with the schedule's p and mu. */
  PathPoint startOf(Schedule schedule) {
    return with(
        terms.stream().map(term -> term.withMinP(schedule.minP())).toList(),
        schedule.stiffness() * misfitWeight);
  }

  /** Lowers every smoothing at the schedule's pace, or faster where all of them have a gap. */
  PathPoint anneal(Schedule schedule) {
    Function<Term, UnaryOperator<Matrix>> weight =
        schedule.isRough() ? Term::pooledWeight : Term::weight;
    if (terms.stream().allMatch(term -> term.hasGap(schedule.pace() / GAP))) {
      double fall = GAP * terms.stream().mapToDouble(Term::gap).max().orElseThrow();
      return annealed(Math.max(fall, FASTEST_FALL)).reweight(weight, ACCURATE, 0);
    }
    return annealed(schedule.pace()).reweight(weight, schedule.inner(), schedule.momentum());
  }

  /**
   * Lowers mu in proportion to eps^(2 - p). Their ratio sets how large a piece must be to survive,
   * so the same pieces stay while the small ones shrink towards 0.
   */
  PathPoint sharpen(double fall) {
    return lowered(fall, Math.pow(fall, 2 - terms.get(0).penalty().p()))
        .reweight(Term::pooledWeight, Schedule.LOOSE, 0);
  }

  /**
   * Lowers mu while only the pieces beyond the orders are penalised. The limit is the least-squares
   * fit with those orders.
   */
  PathPoint refit(int[] orders, double fall) {
    return with(terms, fall * misfitWeight).reweight(beyond(orders), ACCURATE, 0);
  }

  /** Returns whether other matrices with these orders have the same measurements. */
  boolean isUndetermined(int[] orders) {
    // The null space is the same for any mu, and a tenth of the usual one takes fewer steps.
    return system(beyond(orders), firstMisfitWeight(problem) / 10).isSingular();
  }

  private Function<Term, UnaryOperator<Matrix>> beyond(int[] orders) {
    return term -> term.weightBeyond(orders[terms.indexOf(term)]);
  }

  /** Returns this point as the start of a fit that has other measurements held out. */
  PathPoint in(ScaledProblem other) {
    return new PathPoint(other, x, solved, residual, terms, misfitWeight, passes);
  }

  int[] orders() {
    return terms.stream().mapToInt(Term::order).toArray();
  }

  /** Returns eps as a share of its first value. */
  double smoothing() {
    return terms.get(0).smoothing() / terms.get(0).first();
  }

  /** Returns x with exactly the given orders, for the structures whose pieces are parts of x. */
  Matrix truncated(int[] orders) {
    // Truncate the rank first, since doing it afterwards would fill the zeros with rounding
    // errors.
    return truncated(truncated(x, orders, SingularValues.class), orders, GroupSparsity.class);
  }

  private Matrix truncated(Matrix z, int[] orders, Class<? extends Structure> kind) {
    Matrix result = z;
    for (int t = 0; isOnX(t); t++) {
      Term term = terms.get(t);
      result =
          kind.isInstance(term.penalty().structure()) ? term.truncate(result, orders[t]) : result;
    }
    return result;
  }

  /**
   * Returns the degrees of freedom of an answer with these orders, including those of its outliers.
   */
  double freedom(int[] orders) {
    Matrix sparse = truncated(x, orders, GroupSparsity.class);
    double freedom = Freedom.ofEntries(sparse);
    for (int t = 0; t < terms.size(); t++) {
      double own = terms.get(t).pieces().freedom(isOnX(t) ? sparse : argument(t), orders[t]);
      freedom = isOnX(t) ? Math.min(freedom, own) : freedom + own;
    }
    return freedom;
  }

  /**
   * Returns the weighted sum of squares of the misfit and of the pieces beyond the given orders.
   */
  double unexplained(int[] orders) {
    double sum = misfitWeight * Math.pow(plainMisfit(), 2);
    for (int t = 0; t < terms.size(); t++) {
      Matrix z = argument(t);
      sum += (isOnX(t) ? 1 : misfitWeight) * z.dot(terms.get(t).weightBeyond(orders[t]).apply(z));
    }
    return sum;
  }

  /**
   * Returns the largest of the misfit and of the pieces beyond the orders. Those of X are relative
   * to its largest piece, and those of the residual to the fitted values.
   */
  double remaining(int[] orders) {
    double fit = Vectors.norm(Vectors.plus(problem.values(), -1, residual));
    return IntStream.range(0, terms.size())
        .mapToDouble(
            t ->
                Vectors.relative(
                    terms.get(t).largestBeyond(orders[t]), isOnX(t) ? largest(t) : fit))
        .reduce(plainMisfit(), Math::max);
  }

  /** The reference size is at least that of x, since a constant image has no gradient at all. */
  private double largest(int term) {
    return Math.max(terms.get(term).largestBeyond(0), Vectors.rootMeanSquare(x.data()));
  }

  /** Returns the norm of the residual, unless that has a term of its own. */
  private double plainMisfit() {
    return problem.onResidual().isPresent() ? 0 : problem.fitted(residual).norm();
  }

  private boolean isOnX(int term) {
    return term < problem.penalties().size();
  }

  private Matrix argument(int term) {
    return isOnX(term) ? x : problem.fitted(residual);
  }

  /**
   * The weights of the large pieces fall as eps^(2 - p), and so hardly at all near p = 2. Above p =
   * 1, mu rises to make up for that.
   */
  private PathPoint annealed(double fall) {
    double p = problem.penalties().stream().mapToDouble(Penalty::p).min().orElseThrow();
    return lowered(fall, Math.pow(fall, Math.min(0, 1 - p)));
  }

  /** A residual grows as mu falls, and its smoothing grows with it. */
  private PathPoint lowered(double fall, double misfitFall) {
    return with(
        IntStream.range(0, terms.size())
            .mapToObj(t -> terms.get(t).withSmoothingTimes(isOnX(t) ? fall : fall / misfitFall))
            .toList(),
        misfitFall * misfitWeight);
  }

  private PathPoint reweight(
      Function<Term, UnaryOperator<Matrix>> weight, ConjugateGradient inner, double momentum) {
    PathPoint next = solve(system(weight, misfitWeight), inner, momentum);
    return next.with(
        IntStream.range(0, terms.size()).mapToObj(t -> terms.get(t).at(next.argument(t))).toList(),
        misfitWeight);
  }

  private ReweightedSystem system(Function<Term, UnaryOperator<Matrix>> weight, double mu) {
    List<UnaryOperator<Matrix>> weights = terms.stream().map(weight).toList();
    List<UnaryOperator<Matrix>> onX = weights.subList(0, problem.penalties().size());
    double[] diagonal = new double[problem.unknowns()];
    Matrix ones = problem.shaped(Vectors.map(diagonal, zero -> 1));
    for (int t = 0; isOnX(t); t++) {
      Vectors.add(diagonal, 1, terms.get(t).diagonal(weights.get(t), ones).data());
    }
    return new ReweightedSystem(
        problem,
        mu,
        onX.size() < terms.size() ? weights.get(onX.size()) : r -> r,
        onX.stream().reduce((a, b) -> z -> a.apply(z).plus(b.apply(z))).orElseThrow(),
        diagonal);
  }

  private PathPoint solve(ReweightedSystem system, ConjugateGradient inner, double momentum) {
    ConjugateGradient.Solution step = system.step(x, residual, inner);
    Matrix least = x.plus(problem.shaped(step.x()));
    Matrix next = least.plus(momentum, least.minus(solved));
    return new PathPoint(
        problem, next, least, problem.residual(next), terms, misfitWeight, step.steps() + 1);
  }

  private PathPoint with(List<Term> terms, double misfitWeight) {
    return new PathPoint(problem, x, solved, residual, terms, misfitWeight, passes);
  }
}
