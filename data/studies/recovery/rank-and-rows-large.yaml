name: Rank 3 with 40 non-zero rows of 1000
seed: 1
trials: 10
success: 1.0e-4
problem: {kind: rank-one, rows: 1000, columns: 200, rank: 3, row_sparsity: 40, measurements: 2500}
solvers: [{method: girls, find_orders: true}]
