name: 2,000 short trials
trials: 1000
problem: {kind: completion, rows: 40, columns: 40, rank: 3, oversampling: [2, 2.5]}
solvers: [hm-irls]
