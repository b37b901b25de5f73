# The setting of Riedl's Figure 5.2 at 480 measurements, with given and with chosen weights.
name: ATLAS, the multilevel start, and the choice of weights
seed: 1
trials: 20
success: 0.5
problem:
  {kind: gaussian, rows: 16, columns: 100, rank: 5, component_sparsity: 10, norm: 10,
   noise: 0.3, measurements: 480}
solvers:
  - {method: atlas, alpha: 0.5, beta: 0.5, label: ATLAS}
  - {method: arber, q: 0, multilevel: true, alpha: 0.5, beta: 0.5, label: q = 0 multilevel}
  - {method: atlas, label: ATLAS held out, trials: 10}
  - {method: atlas, noise_level: 0.287, label: ATLAS known noise, trials: 10}
