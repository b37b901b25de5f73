# How many entries does each method need? A minute or two on two cores.
name: Completing 60 x 60 matrices of rank 5
seed: 1
trials: 20
success: 1.0e-3
problem:
  kind: completion
  rows: 60
  columns: 60
  rank: 5
  oversampling: [1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 2.5]
solvers:
  - method: hm-irls
  - method: alt-min
  - method: asd
  - method: riemannian-cg
