name: 8,000 non-zeros among 100,000, from 20,000 sparse measurements
seed: 1
trials: 5
success: 1.0e-4
problem: {kind: sparse, rows: 100000, sparsity: 8000, measurements: 20000}
solvers: [{method: sparse-irls, find_orders: true}]
