# Every kind of load, so that a run without --stream takes stream 2.
period: 2 years
step: 2 h
seed: 11
loads:
  D: { process: permanent, intensity: { dist: normal, mean: 1, cov: 0.05 } }
  L: { process: renewal, duration: 5 h, rate: 2/day, intensity: { dist: gumbel, mean: 0.4, cov: 0.25 } }
  TH: { process: pulse, duration: 1 day, intensity: { dist: normal, mean: 0, sd: 0.24 } }
  WL: { process: pulse, duration: 2 h, rate: 50/year, reversible: true, onlyWith: L, intensity: { dist: lognormal, mean: 0.16, cov: 0.6 } }
  SW: { process: pulse, duration: 5 days, probability: 0.3, months: Dec-Mar, intensity: { dist: gamma, mean: 0.15, cov: 0.7 } }
effects:
  - { section: A, effect: M, D: 520, L max: 390, L min: -95, TH: 140, WL: 120, SW: 380 }
  - { section: A, effect: V, D: -80, L max: 30, L min: -60, TH: 0, WL: 75, SW: -20 }
