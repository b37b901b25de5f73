# Kümmerle and Maly's benchmark. The matrices have 375 degrees of freedom.
name: Rank 5 with 40 non-zero rows of 256, from rank-one measurements
seed: 1
trials: 20
success: 1.0e-4
problem:
  {kind: rank-one, rows: 256, columns: 40, rank: 5, row_sparsity: 40, measurements: 480,
   gaussian_spectrum: [true, false]}
solvers: [{method: girls, find_orders: true}]
