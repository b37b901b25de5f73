name: 40,000 non-zeros among a million, from 200,000 sparse measurements
seed: 1
trials: 1
success: 1.0e-4
problem: {kind: sparse, rows: 1000000, sparsity: 40000, measurements: 200000}
solvers: [{method: sparse-irls, find_orders: true}]
