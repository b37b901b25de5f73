name: rivals
trials: 2
traces: 0
problem: {kind: completion, rank: 2, rows: 12, columns: 12, oversampling: 2}
solvers:
  - {method: asd, max_iterations: 5, rank: 2}
  - {method: riemannian-cg, max_iterations: 5, rank: 2}
