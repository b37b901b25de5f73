package irls.spark.catalog;

import static irls.spark.catalog.CompletionSolvers.exact;
import static irls.spark.catalog.Input.COMPLEX;
import static irls.spark.catalog.Input.ENTRIES;
import static irls.spark.catalog.Input.NONLINEAR;
import static irls.spark.catalog.Input.REAL;
import static irls.spark.catalog.Key.BETA;
import static irls.spark.catalog.Key.COLUMN_SPARSITY;
import static irls.spark.catalog.Key.P;
import static irls.spark.catalog.Key.Q;
import static irls.spark.catalog.Key.RANK;
import static irls.spark.catalog.Key.ROBUST;
import static irls.spark.catalog.Key.ROW_SPARSITY;
import static irls.spark.catalog.Key.SPARSITY;
import static irls.spark.catalog.SparseSolvers.thresholding;

import irls.core.lowrank.AlternatingMinimization;
import irls.core.lowrank.AlternatingSteepestDescent;
import irls.core.lowrank.HardThresholding;
import irls.core.lowrank.NuclearNorm;
import irls.core.lowrank.RiemannianCg;
import irls.core.lowrank.Weighting;
import irls.core.sparse.IterativeThresholding;
import irls.core.sparse.MatchingPursuit;
import irls.core.sparse.Regularizer;
import irls.core.structured.Girls;
import irls.core.structured.Penalty;
import java.util.List;

/** The registry of solvers. An entry here gives a solver to studies and to the command line. */
public final class Methods {
  private static final List<Method> ALL =
      List.of(
          new Method("hm-irls", COMPLEX, List.of(RANK, P, ROBUST), CompletionSolvers::hmIrls),
          new Method("variational", ENTRIES, List.of(RANK), CompletionSolvers::variational),
          Method.of(
              "hm-irls-exact",
              COMPLEX,
              List.of(RANK, P),
              s -> exact(s, Weighting.HARMONIC),
              Estimate::ofProduct),
          Method.of(
              "am-irls",
              COMPLEX,
              List.of(RANK, P),
              s -> exact(s, Weighting.ARITHMETIC),
              Estimate::ofProduct),
          Method.of(
              "irls-col",
              COMPLEX,
              List.of(RANK, P),
              s -> exact(s, Weighting.COLUMN),
              Estimate::ofProduct),
          Method.of(
              "irls-row",
              COMPLEX,
              List.of(RANK, P),
              s -> exact(s, Weighting.ROW),
              Estimate::ofProduct),
          Method.of(
              "alt-min",
              COMPLEX,
              List.of(RANK),
              s -> AlternatingMinimization.ofRank(s.integer(RANK)),
              Estimate::ofFactors),
          Method.of(
              "asd",
              COMPLEX,
              List.of(RANK),
              s -> AlternatingSteepestDescent.ofRank(s.integer(RANK)),
              Estimate::ofFactors),
          Method.of(
              "svp",
              COMPLEX,
              List.of(RANK),
              s -> HardThresholding.singularValueProjection(s.integer(RANK)),
              Estimate::ofFactors),
          Method.of(
              "cgiht",
              COMPLEX,
              List.of(RANK),
              s -> HardThresholding.conjugateGradient(s.integer(RANK)),
              Estimate::ofFactors),
          Method.of(
              "riemannian-cg",
              COMPLEX,
              List.of(RANK),
              s -> RiemannianCg.ofRank(s.integer(RANK)),
              Estimate::ofFactors),
          Method.of(
              "nuclear-norm",
              COMPLEX,
              List.of(),
              s -> NuclearNorm.minimization(),
              Estimate::ofProduct),
          Method.of(
              "girls", REAL, GirlsSettings.KEYS, GirlsSettings::constrained, Estimate::ofDense),
          new Method(
              "girls-penalised", REAL, GirlsSettings.PENALISED_KEYS, GirlsSettings::penalised),
          Method.of(
              "atlas",
              REAL,
              SparseSolvers.ATLAS_KEYS,
              SparseSolvers::arber,
              SparseSolvers::estimate),
          Method.of(
              "arber",
              REAL,
              SparseSolvers.ARBER_KEYS,
              SparseSolvers::arber,
              SparseSolvers::estimate),
          Method.of(
              "spf",
              REAL,
              List.of(RANK, ROW_SPARSITY, COLUMN_SPARSITY),
              SparseSolvers::powerFactorization,
              Estimate::ofFactors),
          Method.of(
              "sparse-irls",
              REAL,
              List.of(SPARSITY, P),
              s -> Girls.of(Penalty.entries(s.integer(SPARSITY)).withP(s.number(P, 0))),
              Estimate::ofDense),
          Method.of(
              "soft-thresholding", REAL, List.of(BETA), s -> thresholding(s, 1), Estimate::ofDense),
          Method.of(
              "bridge-thresholding",
              REAL,
              List.of(Q, BETA),
              s -> thresholding(s, s.number(Q, 0.5)),
              Estimate::ofDense),
          Method.of(
              "hard-thresholding", REAL, List.of(BETA), s -> thresholding(s, 0), Estimate::ofDense),
          Method.of(
              "best-terms",
              REAL,
              List.of(SPARSITY),
              s -> IterativeThresholding.of(Regularizer.bestTerms(s.integer(SPARSITY))),
              Estimate::ofDense),
          Method.of(
              "omp",
              REAL,
              List.of(SPARSITY),
              s -> MatchingPursuit.ofSparsity(s.integer(SPARSITY)),
              Estimate::ofDense),
          new Method("nr-irls", NONLINEAR, NonlinearSolvers.DENSE_KEYS, NonlinearSolvers::dense),
          Method.of(
              "greedy",
              NONLINEAR,
              NonlinearSolvers.GREEDY_KEYS,
              NonlinearSolvers::greedy,
              Estimate::ofVector),
          Method.of(
              "phase-retrieval",
              NONLINEAR,
              NonlinearSolvers.GREEDY_KEYS,
              NonlinearSolvers::greedy,
              Estimate::ofVector));

  private Methods() {}

  public static List<Method> all() {
    return ALL;
  }

  public static Method named(String name) {
    return Names.find("method", name, ALL, Method::name);
  }
}
