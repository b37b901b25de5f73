# GIRLS with both structures against each alone. The matrices have 32 degrees of freedom.
name: Rank 2 with 8 non-zero rows of 40
seed: 1
trials: 50
success: 1.0e-4
problem:
  {kind: gaussian, rows: 40, columns: 10, rank: 2, row_sparsity: 8,
   measurements: [48, 64, 96, 128]}
solvers:
  - {method: girls, label: rank and rows}
  - {method: girls, structures: rank, label: rank alone}
  - {method: girls, structures: rows, label: rows alone}
  - {method: spf}
