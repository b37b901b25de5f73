package irls.spark.catalog;

import static irls.spark.catalog.Input.COMPLEX;
import static irls.spark.catalog.Input.NONLINEAR;
import static irls.spark.catalog.Input.REAL;
import static irls.spark.catalog.SparseSolvers.thresholding;
import static irls.spark.settings.Key.BETA;
import static irls.spark.settings.Key.COLUMN_SPARSITY;
import static irls.spark.settings.Key.P;
import static irls.spark.settings.Key.Q;
import static irls.spark.settings.Key.RANK;
import static irls.spark.settings.Key.ROW_SPARSITY;
import static irls.spark.settings.Key.SPARSITY;

import irls.core.lowrank.AlternatingMinimization;
import irls.core.lowrank.AlternatingSteepestDescent;
import irls.core.lowrank.FallingRidge;
import irls.core.lowrank.HardThresholding;
import irls.core.lowrank.NuclearNorm;
import irls.core.lowrank.RiemannianCg;
import irls.core.lowrank.Weighting;
import irls.core.sparse.IterativeThresholding;
import irls.core.sparse.Regularizer;
import irls.spark.completion.method.CompletionMethods;
import irls.spark.settings.Key;
import irls.spark.settings.Names;
import irls.spark.settings.Settings;
import java.util.List;
import java.util.stream.Stream;

/**
 * The registry of solvers: the completion methods, and those listed here. Studies and {@code
 * recover} have them all.
 */
public final class Solvers {
  private static final List<NamedSolver> OTHERS =
      List.of(
          LowRankSolvers.exact("hm-irls-exact", Weighting.HARMONIC),
          LowRankSolvers.exact("am-irls", Weighting.ARITHMETIC),
          LowRankSolvers.exact("irls-col", Weighting.COLUMN),
          LowRankSolvers.exact("irls-row", Weighting.ROW),
          LowRankSolvers.descent("alt-min", AlternatingMinimization::ofRank),
          LowRankSolvers.descent("falling-ridge", FallingRidge::ofRank).revised(settings -> 1),
          LowRankSolvers.descent("asd", AlternatingSteepestDescent::ofRank),
          LowRankSolvers.descent("svp", HardThresholding::singularValueProjection),
          LowRankSolvers.descent("cgiht", HardThresholding::conjugateGradient),
          LowRankSolvers.descent("riemannian-cg", RiemannianCg::ofRank),
          NamedSolver.of(
              "nuclear-norm",
              COMPLEX,
              List.of(),
              s -> NuclearNorm.minimization(),
              Estimate::ofProduct),
          GirlsSettings.named("girls", GirlsSettings.KEYS, Settings.NONE),
          GirlsSettings.named(
              "girls-penalised",
              GirlsSettings.PENALISED_KEYS,
              Settings.NONE.with(Key.ROBUST, true)),
          NamedSolver.of(
                  "atlas",
                  REAL,
                  SparseSolvers.ATLAS_KEYS,
                  SparseSolvers::arber,
                  SparseSolvers::estimate)
              .revised(settings -> 2),
          NamedSolver.of(
                  "arber",
                  REAL,
                  SparseSolvers.ARBER_KEYS,
                  SparseSolvers::arber,
                  SparseSolvers::estimate)
              .revised(settings -> 2),
          NamedSolver.of(
                  "spf",
                  REAL,
                  List.of(RANK, ROW_SPARSITY, COLUMN_SPARSITY),
                  SparseSolvers::powerFactorization,
                  Estimate::ofFactors)
              .revised(settings -> 2),
          GirlsSettings.named(
              "sparse-irls",
              List.of(SPARSITY, P, Key.FIND_ORDERS, Key.ROBUST),
              Settings.NONE.with(Key.STRUCTURES, "entries")),
          NamedSolver.of(
                  "soft-thresholding",
                  REAL,
                  List.of(BETA),
                  s -> thresholding(s, 1),
                  Estimate::ofDense)
              .revised(SparseSolvers::thresholdingRevision),
          NamedSolver.of(
                  "bridge-thresholding",
                  REAL,
                  List.of(Q, BETA),
                  s -> thresholding(s, s.number(Q, 0.5)),
                  Estimate::ofDense)
              .revised(SparseSolvers::thresholdingRevision),
          NamedSolver.of(
                  "hard-thresholding",
                  REAL,
                  List.of(BETA),
                  s -> thresholding(s, 0),
                  Estimate::ofDense)
              .revised(SparseSolvers::thresholdingRevision),
          NamedSolver.of(
                  "best-terms",
                  REAL,
                  List.of(SPARSITY),
                  s -> IterativeThresholding.of(Regularizer.bestTerms(s.integer(SPARSITY))),
                  Estimate::ofDense)
              .revised(settings -> 2),
          new NamedSolver("omp", COMPLEX, List.of(SPARSITY), SparseSolvers::matchingPursuit),
          new NamedSolver(
              "nr-irls", NONLINEAR, NonlinearSolvers.DENSE_KEYS, NonlinearSolvers::dense),
          NamedSolver.of(
              "greedy",
              NONLINEAR,
              NonlinearSolvers.GREEDY_KEYS,
              NonlinearSolvers::greedy,
              Estimate::ofVector),
          NamedSolver.of(
              "phase-retrieval",
              NONLINEAR,
              NonlinearSolvers.GREEDY_KEYS,
              NonlinearSolvers::greedy,
              Estimate::ofVector));

  private Solvers() {}

  public static List<NamedSolver> all() {
    return Stream.concat(
            CompletionMethods.all().stream()
                .filter(method -> method.feedback().needsValues())
                .map(CompletionSolvers::of),
            OTHERS.stream())
        .toList();
  }

  public static NamedSolver named(String name) {
    return Names.find("method", name, all(), NamedSolver::name);
  }
}
