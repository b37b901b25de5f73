# Sigl, Figure 3.8. The thesis runs 100 trials; raise the number to extend a result.
name: Sparse phase retrieval under impulsive noise
seed: 1
trials: 50
success: 0.05
problem:
  {kind: phase-retrieval, rows: 80, measurements: 30, decay: 0.5, sparsity: [1, 2, 3, 5, 7, 9],
   impulses: [0, 0.1, 0.2, 0.3, 0.4, 0.5]}
solvers:
  - {method: greedy, p: [1, 2]}
