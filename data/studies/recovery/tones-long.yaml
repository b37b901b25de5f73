name: 20 tones in 16,384 samples
seed: 1
trials: 5
success: 1.0e-4
problem: {kind: tones, rows: 16384, tones: 20, measurements: 1000}
solvers: [girls]
