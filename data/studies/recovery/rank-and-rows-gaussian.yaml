name: Rank 5 with 40 non-zero rows of 256, from Gaussian measurements
seed: 1
trials: 20
success: 1.0e-4
problem:
  {kind: gaussian, rows: 256, columns: 40, rank: 5, row_sparsity: 40, measurements: 500,
   gaussian_spectrum: true}
solvers: [{method: girls, find_orders: true}]
