name: 10 tones in 127 samples
seed: 1
trials: 20
success: 1.0e-4
problem: {kind: tones, rows: 127, tones: 10, measurements: [30, 40]}
solvers: [girls]
