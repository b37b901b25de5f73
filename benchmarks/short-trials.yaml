name: 2,000 short trials
trials: 1000
problem: {kind: completion, rows: 60, columns: 60, rank: 5, oversampling: [1.5, 2]}
solvers: [hm-irls]
