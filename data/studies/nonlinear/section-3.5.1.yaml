# Sigl, section 3.5.1. Only the 20 starts are random. The error is the distance from the global minimiser.
name: The point of a parabola nearest in the p-norm
trials: 1
success: 1.0e-3
problem: {kind: parabola, p: [1.1, 1.3, 1.7, 1.9]}
solvers:
  - {method: nr-irls, start: [0, 0.25, 0.5, 0.75, 1], smoothing: [smallest, quantile]}
  - {method: nr-irls, start: 0.5, starts: 20, label: 20 starts}
  - {method: nr-irls, start: 0.5, p: 2, label: least squares}
