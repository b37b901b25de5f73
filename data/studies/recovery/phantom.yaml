name: Shepp and Logan's head from radial lines
trials: 1
success: 1.0e-4
problem: {kind: phantom, rows: 256, lines: [10, 12]}
solvers: [girls]
