name: GIRLS with 5% gross outliers
seed: 1
trials: 50
success: 1.0e-4
problem:
  {kind: gaussian, rows: 40, columns: 10, rank: 2, row_sparsity: 8, measurements: 96,
   outliers: 0.05}
solvers: [girls, girls-penalised]
