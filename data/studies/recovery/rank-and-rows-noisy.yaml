# Least squares on the true rows and singular vectors has a median error of about 0.058.
name: Rank 5 with 40 non-zero rows of 256, with 5% noise
seed: 1
trials: 20
success: 0.1
problem:
  {kind: rank-one, rows: 256, columns: 40, rank: 5, row_sparsity: 40, measurements: 700,
   gaussian_spectrum: true, noise: 0.05}
solvers: [{method: girls, find_orders: true}]
