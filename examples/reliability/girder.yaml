# A steel girder that fails in bending or in shear: a series system. The statistics are illustrative. Units are kN and m.
name: Girder in bending and shear
variables:
  fyFlange: { dist: lognormal, mean: 400000, cov: 0.08 }
  fyWeb: { dist: lognormal, mean: 400000, cov: 0.08 }
  dead: { dist: normal, mean: 60, cov: 0.08 }
  live: { dist: gumbel, mean: 45, cov: 0.2 }
correlation:
  - [fyFlange, fyWeb, 0.5]
define:
  span: 20
  modulus: 0.024
  webArea: 0.0085
  load: dead + live
  bending: fyFlange * modulus / (load * span^2 / 8) - 1
  shear: fyWeb / sqrt(3) * webArea / (load * span / 2) - 1
limitState: min(bending, shear)
