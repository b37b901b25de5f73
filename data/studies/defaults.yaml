# The study behind the default p of hm-irls, near the fewest entries that suffice.
name: The exponent of hm-irls
seed: 100
trials: 20
success: 1.0e-6
problem:
  - {kind: completion, rows: 100, columns: 100, rank: 8, oversampling: 1.1}
  - {kind: completion, rows: 1000, columns: 1000, rank: 5, condition: 1.0e5, oversampling: 1.5}
solvers:
  - {method: hm-irls, p: [0, 0.1, 0.25, 0.5]}
