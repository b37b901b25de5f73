name: stored
trials: 2
traces: 1
problem: {kind: completion, rows: 8, columns: 8, rank: 1, oversampling: 3}
solvers: [{method: hm-irls, p: 0.5}]
