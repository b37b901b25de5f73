# Sigl, Figures 3.6 and 3.7. With p = 2 the inner fits are plain least squares.
name: Sparse phase retrieval from 30 intensities
seed: 1
trials: 20
success: 0.01
problem:
  {kind: phase-retrieval, rows: 80, measurements: 30, sparsity: [1, 3, 6, 9, 12, 15, 18, 21],
   decay: [0.4, 0.6, 0.8, 1]}
solvers:
  - {method: greedy, p: [1, 2]}
