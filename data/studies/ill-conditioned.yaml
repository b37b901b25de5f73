name: Completing 1000 x 1000 matrices of rank 5 and condition 1e5
seed: 2
trials: 20
success: 1.0e-6
problem: {kind: completion, rows: 1000, columns: 1000, rank: 5, condition: 1.0e5, oversampling: [1.5, 2.0, 2.5]}
solvers: [hm-irls]
