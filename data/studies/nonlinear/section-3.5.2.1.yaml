# Sigl, Figure 3.5. The thesis runs 50 trials; raise the number to extend a result.
name: Sparse recovery under a perturbed linear map
seed: 1
trials: 10
success: 0.01
problem:
  {kind: perturbed-linear, rows: 80, measurements: 30, norm: 0.015, decay: 0.8,
   sparsity: [1, 4, 7, 10], perturbation: [0, 1, 5, 20]}
solvers:
  - {method: greedy, p: [1, 2]}
